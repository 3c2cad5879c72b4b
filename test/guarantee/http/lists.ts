import { createHmac } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { receiver } from '../../delivery/receiver.js';
import { until } from '../../support/client.js';
import { connectParties, euros, issueGuarantee, type Party, unregistered } from '../../support/guarantees.js';
import type { Stack } from '../../support/stack.js';

const inbox = async (party: Party, query = ''): Promise<any[]> =>
  (await party.get(`/notifications/new?limit=100${query}`)).notifications;
const events = async (party: Party, query = '') => (await inbox(party, query)).map(({ event }) => event);

export function listTests(shared: { stack: Stack }) {
  test('each party has its own inbox, in order, until it acknowledges or rejects', async () => {
    const parties = await connectParties(shared.stack);
    const { applicant, guarantor, beneficiary } = parties;
    const { path } = await issueGuarantee(parties);
    await applicant.post(`${path}/amendments`, { nominalAmount: euros('5') });
    await beneficiary.post(`${path}/releases`, {});
    await beneficiary.post(`${path}/claims`, { amount: euros('1'), text: 'Pay.' });

    const start = [
      'connection.requested',
      'connection.accepted',
      'request.requested',
      'request.signing',
      'request.issued',
      'guarantee.issued',
      'amendment.requested',
    ];
    expect(await events(applicant)).toEqual([...start, 'claim.requested']);
    expect(await events(guarantor)).toEqual([...start, 'release.requested', 'claim.requested']);
    expect(await events(beneficiary)).toEqual(['guarantee.issued', 'release.requested', 'claim.requested']);
    expect(await events(guarantor, '&type=RELEASE')).toEqual(['release.requested']);
    expect((await guarantor.get('/notifications/new')).notifications).toHaveLength(5);
    for (const { url } of await inbox(applicant)) await applicant.get(url);

    const [first, second] = (await inbox(beneficiary)).map(({ notificationId }) => `/notifications/${notificationId}`);
    await beneficiary.post(`${first}/acknowledge`);
    expect((await beneficiary.post(`${first}/acknowledge`)).status).toBe('acknowledged');
    expect(await beneficiary.post(`${second}/reject`, { reason: 'Unreadable.' })).toMatchObject({
      status: 'rejected',
      reason: 'Unreadable.',
    });
    expect((await beneficiary.request('POST', `${second}/acknowledge`)).status).toBe(409);
    expect(await events(beneficiary)).toEqual(['claim.requested']);
  });

  test("a webhook gets its own party's notifications, signed, in its form and by type, and is tried again", async () => {
    const parties = await connectParties(shared.stack);
    const { applicant, guarantor, beneficiary } = parties;
    let failures = 1;
    const [json, form] = [await receiver(), await receiver(() => (failures-- > 0 ? 500 : 204))];
    const { secret } = await beneficiary.post('/webhooks', { url: json.url });
    const own = {
      secret: 'a secret of our own',
      contentType: 'application/x-www-form-urlencoded',
      types: ['AMENDMENT'],
    };
    await guarantor.post('/webhooks', { url: form.url, ...own });
    await applicant.post('/webhooks', { url: json.url, enabled: false });
    const { path } = await issueGuarantee(parties);
    await applicant.post(`${path}/amendments`, { nominalAmount: euros('5') });
    await guarantor.post(`${path}/close`);

    await until(
      'the last deliveries',
      async () => json.requests.some(({ body }) => body.includes('guarantee.closed')) && form.requests.length >= 3,
    );
    expect(json.requests.map(({ body }) => JSON.parse(body))).toEqual(await inbox(beneficiary));
    const [requested, lapsed] = await inbox(guarantor, '&type=AMENDMENT');
    const posted = form.requests.map(({ body }) => Object.fromEntries(new URLSearchParams(body)));
    expect(posted).toHaveLength(3);
    expect(posted.slice(1)).toEqual(expect.arrayContaining([requested, lapsed]));
    for (const [{ requests }, key, type] of [
      [json, secret, 'application/json'],
      [form, own.secret, own.contentType],
    ] as const) {
      for (const { headers, body } of requests) {
        expect([headers['content-type'], atob(headers['x-vault-signature'])]).toEqual([
          type,
          createHmac('sha256', key).update(body).digest('hex'),
        ]);
      }
    }
  });

  test('guarantees are filtered, paged, summed and exported, with no formula in a cell', async () => {
    const parties = await connectParties(shared.stack);
    const { applicant, guarantor, beneficiary } = parties;
    const formula = '=SUM(1,"2")';
    const first = await issueGuarantee(parties, {
      applicantRef: '@first',
      nominalAmount: euros('0.1'),
      expiryDate: '2090-01-01',
    });
    const second = await issueGuarantee(parties, {
      nominalAmount: euros('0.2'),
      beneficiary: unregistered({ name: formula }),
    });
    const third = await issueGuarantee(parties, { nominalAmount: { currency: 'JPY', amount: '700' } });
    await guarantor.post(`${third.path}/close`);

    const found = async (query: string) =>
      (await applicant.get(`/guarantees?${query}`)).guarantees.map(({ guaranteeId }) => guaranteeId);
    expect(await found('limit=2')).toEqual([third.id, second.id]);
    for (const query of [
      'limit=2&page=1',
      'applicantRef=@first',
      `issuerRef=${first.guarantee.issuance.ref}`,
      'expiryTo=2090-01-01',
    ])
      expect(await found(query)).toEqual([first.id]);
    expect(await found('status=ISSUED&expiryFrom=2090-01-02')).toEqual([second.id]);
    expect((await applicant.request('GET', '/guarantees?limit=51')).status).toBe(400);

    const { byCurrency, byCounterparty } = await guarantor.get('/reports/outstanding');
    expect(byCurrency).toEqual([{ ...euros('0.30'), count: 2 }]);
    expect(byCounterparty.map(({ counterparty, amount }) => [counterparty.name, amount])).toEqual([
      ['Example Builders', '0.30'],
      [formula, '0.20'],
      ['Example Harbour', '0.10'],
    ]);

    const exported = async (party: Party): Promise<any[]> =>
      parse(await party.get('/reports/guarantees.csv?status=ISSUED'), { bom: true, columns: true });
    expect(
      (await exported(applicant))
        .map((row) => row.applicantRef + row.beneficiary)
        .toSorted((a: string, b: string) => a.length - b.length),
    ).toEqual([`'${formula}`, "'@firstExample Harbour"]);
    expect(await exported(beneficiary)).toMatchObject([{ applicantRef: '', customerId: '', availableAmount: '0.10' }]);
  });
}
