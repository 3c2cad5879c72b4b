// The workflow's clock is moved by years, while the API and Postgres keep the real one.
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { plusBusinessDays, plusDays } from '../../domain/calendar.js';
import { until } from '../support/client.js';
import { connectParties, euros, issuance, termsFor } from '../support/guarantees.js';
import { type Infrastructure, startInfrastructure } from '../support/stack.js';

let world: Infrastructure;

beforeAll(async () => {
  world = await startInfrastructure({ timeSkipping: true });
  await world.run('serve');
});
afterAll(() => world?.stop());

/** Tokyo is nine hours ahead all year. */
const inTokyo = (day: string, time: string) => new Date(`${day}T${time}+09:00`).toISOString();
const startOf = (day: string) => inTokyo(day, '00:00');

test('a guarantee lives five years, across continue-as-new', async () => {
  const clock = world.testEnvironment!;
  const parties = await connectParties(world, { timeZone: 'Asia/Tokyo' });
  const { applicant, guarantor, beneficiary } = parties;
  const year = new Date().getUTCFullYear();
  const [firstExpiry, expiry] = [`${year + 2}-06-30`, `${year + 6}-01-31`];
  const terms = termsFor(parties, { expiryDate: firstExpiry, applicableRule: 'URDG' });
  const { guaranteeRequestId: id, workflowId } = await applicant.post('/guarantee-requests', terms);
  const path = `/guarantees/${id}`;

  const runId = async () => (await clock.client.workflow.getHandle(workflowId).describe()).runId;
  const heard = async (event: string): Promise<any[]> =>
    (await guarantor.get('/notifications/new?limit=1000')).notifications.filter((each) => each.event === event);
  const hears = (event: string, count: number) =>
    until(`${count} of ${event}`, () => heard(event).then((all) => (all.length >= count ? all : null)));
  const skipTo = async (instant: string) => clock.sleep(Date.parse(instant) - (await clock.currentTimeMs()));
  const minuteOf = (instant: string) => instant.slice(0, 16);

  const firstRun = await runId();
  await clock.sleep('30 days');
  expect(await hears('request.reminded', 5)).toHaveLength(5);
  await guarantor.post(`/guarantee-requests/${id}/issue`, await issuance());
  expect((await guarantor.reaches(path, 'ISSUED')).expiresAt).toBe(startOf(plusDays(firstExpiry, 1)));

  await skipTo(inTokyo(plusDays(firstExpiry, -60), '12:00'));
  await hears('guarantee.expiring', 1);
  await guarantor.post(`${path}/amendments`, { ref: 'A-1', expiryDate: expiry });

  // A reduction every fortnight, until the history is long enough for a new run.
  let reductions = 0;
  while ((await runId()) === firstRun && reductions < 90) {
    await guarantor.post(`${path}/releases`, { ref: `R-${++reductions}`, amount: euros('1') });
    await clock.sleep('14 days');
  }
  expect(await runId()).not.toBe(firstRun);

  await skipTo(inTokyo(expiry, '23:00'));
  const warnings = await hears('guarantee.expiring', 4);
  const ahead = [
    [firstExpiry, 90],
    [expiry, 90],
    [expiry, 30],
    [expiry, 7],
  ] as const;
  expect(warnings.map(({ daysLeft, createdAt }) => [daysLeft, minuteOf(createdAt)])).toEqual(
    ahead.map(([day, days]) => [days, minuteOf(startOf(plusDays(day, 1 - days)))]),
  );
  expect(await guarantor.get(path)).toMatchObject({
    status: 'ISSUED',
    availableAmount: euros(`${1000 - reductions}.00`),
  });

  const demand = { amount: euros('250'), text: 'The pier is late.' };
  const claim = await beneficiary.post(`${path}/claims`, {
    ...demand,
    claimType: 'EXTEND_OR_PAY',
    extendTo: plusDays(expiry, 365),
  });
  const [examineBy, suspendUntil] = [plusBusinessDays(expiry, 5), plusDays(expiry, 30)];
  expect(claim).toMatchObject({ examinationDeadline: examineBy, extendOrPayDeadline: suspendUntil });

  await clock.sleep('2 hours');
  const expired = await guarantor.reaches(path, 'EXPIRED');
  expect([minuteOf(expired.endedAt), expired.availableAmount]).toEqual([
    minuteOf(startOf(plusDays(expiry, 1))),
    euros('250.00'),
  ]);
  expect((await beneficiary.request('POST', `${path}/claims`, demand)).body.code).toBe('guarantee_expired');

  await clock.sleep('40 days');
  const deadlines = async (event: string) =>
    (await hears(event, 3)).map(({ daysLeft, deadline }) => [daysLeft, deadline]);
  expect(await deadlines('claim.examinationDue')).toEqual([2, 1, 0].map((days) => [days, examineBy]));
  expect(await deadlines('claim.suspensionEnding')).toEqual([7, 1, 0].map((days) => [days, suspendUntil]));

  // It only warned: the claim is still the guarantor's to answer.
  await guarantor.post(`${path}/claims/${claim.requestId}/issue`, { ref: 'P-1' });
  expect(await beneficiary.get(path)).toMatchObject({
    status: 'EXPIRED',
    paidAmount: euros('250.00'),
    availableAmount: euros('0.00'),
  });
  expect(await clock.client.workflow.getHandle(workflowId).result()).toBe('EXPIRED');

  // A letter that came in time is found after the workflow has ended.
  const lodged = await guarantor.post(`${path}/claims`, { ...demand, lodge: true, presentedOn: expiry });
  expect(lodged).toMatchObject({ status: 'REQUESTED', examinationDeadline: examineBy });
}, 240_000);
