import { beforeAll, expect, test } from '@jest/globals';
import { ok } from '../../support/client.js';
import {
  connectParties,
  euros,
  issuance,
  issueGuarantee,
  multipart,
  type Parties,
  termsFor,
  unregistered,
} from '../../support/guarantees.js';
import type { Stack } from '../../support/stack.js';

export function amendingTests(shared: { stack: Stack }) {
  let parties: Parties;
  beforeAll(async () => void (parties = await connectParties(shared.stack)));
  const faults = async (path: string, body: unknown) =>
    (await parties.guarantor.request('POST', path, body)).body.errors?.map((error) => error.path);

  test('a term that is sent with an issue, or a fixed one with an amendment, must say what holds', async () => {
    const { applicant, guarantor, beneficiary } = parties;
    const terms = termsFor(parties);
    const { guaranteeRequestId: id } = await applicant.post('/guarantee-requests', terms);
    const [issue, path] = [`/guarantee-requests/${id}/issue`, `/guarantees/${id}`];
    const other = { nominalAmount: euros('5'), expiryDate: '2098-01-01' };
    expect(await faults(issue, await issuance(other))).toEqual(Object.keys(other));
    expect(await faults(issue, await issuance({ date: '2098-01-01' }))).toEqual(['date']);
    await guarantor.post(issue, await issuance({ ...terms, ref: null, issuance: { ref: 'G-1' } }));
    const read = await guarantor.reaches(path, 'ISSUED');

    const fixed = {
      instrument: 'STANDBY_LC',
      applicableRule: 'URDG',
      applicant: { uuid: beneficiary.id },
      amount: euros('5'),
    };
    expect(await faults(`${path}/amendments`, { ...fixed, ref: 'A', details: 'More.' })).toEqual(Object.keys(fixed));
    expect(await faults(`${path}/amendments`, read)).toEqual(['']);

    for (const [kind, asked, name] of [
      ['amendments', { ...read, nominalAmount: euros('900') }, 'nominalAmount'],
      ['releases', { amount: euros('100') }, 'amount'],
    ] as const) {
      const one = `${path}/${kind}/${(await applicant.post(`${path}/${kind}`, asked)).requestId}/issue`;
      expect(await faults(one, { ref: 'R', [name]: euros('5') })).toEqual([name]);
      await guarantor.post(one, { ref: 'R', [name]: asked[name] });
    }

    const demand = { amount: euros('60'), text: 'On paper.' };
    expect(await faults(`${path}/claims`, demand)).toEqual(['ref']);
    expect(await faults(`${path}/claims`, { ...demand, lodge: true, ref: 'P' })).toEqual(['ref']);
    const { requestId } = await guarantor.post(`${path}/claims`, { ...demand, lodge: true });
    for (const stray of [{ paidAmount: euros('40') }, { claim: { amount: euros('40') } }]) {
      expect(await faults(`${path}/claims/${requestId}/issue`, { ref: 'P', ...stray })).toEqual(Object.keys(stray));
    }
    const paid = await guarantor.post(`${path}/claims/${requestId}/issue`, { ref: 'P', amount: euros('40') });
    expect(paid).toMatchObject({ amount: euros('60.00'), paidAmount: euros('40.00') });
    expect((await beneficiary.get(path)).availableAmount).toEqual(euros('760.00'));
  });

  test('wording that is amended by a file is for all to read, in every version', async () => {
    const { applicant, guarantor, beneficiary } = parties;
    const { path } = await issueGuarantee(parties, { guaranteeText: 'First.' });
    const asked = multipart({ guaranteeText: 'First.' }, ['guaranteeFiles', 'Wording.txt', 'Second.']);
    const { requestId } = await applicant.post(`${path}/amendments`, asked);
    await guarantor.post(`${path}/amendments/${requestId}/issue`, { ref: 'A-1' });
    const second = { guaranteeText: null, guaranteeFiles: [{ name: 'Wording.txt' }] };
    expect(await beneficiary.get(path)).toMatchObject(second);
    expect(await beneficiary.get(`${path}/amendments/${requestId}`)).toMatchObject({
      guaranteeFiles: second.guaranteeFiles,
    });

    const third = () =>
      ok(
        guarantor.request(
          'POST',
          `${path}/amendments`,
          { ref: 'A-2', guaranteeText: 'Third.' },
          { 'Idempotency-Key': 'A-2' },
        ),
      );
    expect(await third()).toEqual(await third());
    const { versions } = await beneficiary.get(`${path}/versions`);
    expect(versions).toMatchObject([
      { guaranteeText: 'First.' },
      second,
      { guaranteeText: 'Third.', guaranteeFiles: [] },
    ]);
    expect(String(await beneficiary.get(versions[1].guaranteeFiles[0].url))).toBe('Second.');
  });

  test("a direct issue adds to the applicant's address book, and naming its beneficiary again reassigns nothing", async () => {
    const { applicant, guarantor } = parties;
    const given = unregistered();
    const issue = async (beneficiary: object) =>
      guarantor.post(
        '/guarantees',
        await issuance(termsFor(parties, { applicant: { uuid: applicant.id }, beneficiary, comments: 'Ours.' })),
      );
    const { guaranteeId, beneficiary, comments } = await issue(given);
    const path = `/guarantees/${guaranteeId}`;
    expect([comments, (await applicant.reaches(path, 'ISSUED')).comments]).toEqual(['Ours.', null]);
    expect(await applicant.get('/address-book')).toMatchObject({ beneficiaries: [given] });

    for (const [named, address] of [
      [{ name: given.name.toUpperCase(), email: given.email }, '2 Sample Street'],
      [{ uuid: beneficiary.uuid }, '3 Sample Street'],
    ] as const) {
      const { requestId } = await applicant.post(`${path}/amendments`, { beneficiary: { ...named, address } });
      await guarantor.post(`${path}/amendments/${requestId}/issue`, { ref: 'A' });
      expect((await applicant.get(path)).beneficiary).toEqual({ ...beneficiary, address });
    }
    expect((await guarantor.get(`${path}/events`)).map(({ type }) => type)).not.toContain('guarantee.reassigned');

    const book = await applicant.get('/address-book');
    expect((await issue({ name: given.name, email: given.email })).beneficiary.address).toBe(given.address);
    expect(await applicant.get('/address-book')).toEqual(book);
  });
}
