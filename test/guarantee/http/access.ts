// Every route of the register, as /openapi.json lists them. One that is not in the table fails the test.
import { beforeAll, expect, test } from '@jest/globals';
import { registerScopes } from '../../../domain/organization/scopes.js';
import { receiver } from '../../delivery/receiver.js';
import { bearer, call, clientFor, codeIn, ok, until } from '../../support/client.js';
import {
  connectParties,
  euros,
  issueGuarantee,
  multipart,
  newParty,
  type Parties,
  termsFor,
  unregistered,
} from '../../support/guarantees.js';
import type { Stack } from '../../support/stack.js';

const SIDES = { applicant: 'A', guarantor: 'G', beneficiary: 'B', g: 'L' };

const ofKind = (kind: string, askers: string) => ({
  [`GET guarantees/*/${kind}s`]: 'AGBL',
  [`GET guarantees/*/${kind}s/*`]: 'AGBL',
  [`GET guarantees/*/${kind}s/*/files/*`]: 'AGBL',
  [`POST guarantees/*/${kind}s`]: `G${askers}`,
  [`PUT guarantees/*/${kind}s/*`]: askers,
  [`POST guarantees/*/${kind}s/*/withdraw`]: askers,
  [`POST guarantees/*/${kind}s/*/issue`]: 'G',
  [`POST guarantees/*/${kind}s/*/return`]: 'G',
});

/** By the area of its scope, each route and who has it: Applicant, Guarantor, Beneficiary, Link. */
const TABLE = {
  'guarantee-request': {
    'POST connections': 'A',
    'GET connections': 'AG',
    'GET connections/*': 'AG',
    'POST connections/*/accept': 'G',
    'POST connections/*/reject': 'G',
    'GET address-book': 'AG',
    'POST guarantee-requests': 'A',
    'GET guarantee-requests': 'AGB',
    'GET guarantee-requests/*': 'AGB',
    'PUT guarantee-requests/*': 'A',
    'GET guarantee-requests/*/files/*': 'AG',
    'POST guarantee-requests/*/withdraw': 'AG',
    'POST guarantee-requests/*/return': 'G',
    'POST guarantee-requests/*/issue': 'G',
  },
  guarantee: {
    'GET guarantees': 'AGB',
    'POST guarantees': 'G',
    'GET guarantees/*': 'AGBL',
    'GET guarantees/*/files/*': 'AGBL',
    'GET guarantees/*/versions': 'AGBL',
    'GET guarantees/*/events': 'AGB',
    'GET guarantees/*/certificate-of-authenticity': 'AGBL',
    'POST guarantees/*/deliver': 'A',
    'POST guarantees/*/unblock': 'AG',
    'POST guarantees/*/close': 'G',
    'GET guarantees/*/close': 'AGBL',
    'GET guarantees/*/close/*': 'AGBL',
    'GET guarantees/*/close/*/files/*': 'AGBL',
    'GET reports/outstanding': 'AGB',
    'GET reports/guarantees.csv': 'AGB',
    'POST otp': 'L',
    'POST otp/verify': 'L',
  },
  amendment: ofKind('amendment', 'AB'),
  release: ofKind('release', 'ABL'),
  claim: ofKind('claim', 'BL'),
  notification: {
    'GET notifications/new': 'AGB',
    'POST notifications/*/acknowledge': 'AGB',
    'POST notifications/*/reject': 'AGB',
    'POST webhooks': 'AGB',
    'GET webhooks': 'AGB',
    'GET webhooks/*': 'AGB',
    'PATCH webhooks/*': 'AGB',
    'GET webhooks/*/deliveries': 'AGB',
    'GET webhooks/*/deliveries/*': 'AGB',
    'POST webhooks/*/deliveries/*/redeliver': 'AGB',
    'POST webhooks/*/redeliver': 'AGB',
    'DELETE webhooks/*': 'AGB',
  },
};

const ROWS = Object.entries(TABLE).flatMap(([area, routes]) =>
  Object.entries<string>(routes).flatMap(([name, sides]) => sides.split('').map((side) => ({ area, name, side }))),
);

const UUID = /[\da-f]{8}-[\da-f]{4}-/;

/** Someone who is not connected gets a conflict. The other routes that create are sent a body that they refuse. */
const CREATING = { 'POST guarantee-requests': 409 };

/** A guarantee with one issued request of each kind, each with a file. It is closed, so no call can change it. */
async function closedGuarantee(parties: Parties, terms: object = {}) {
  const { id, path, guarantee } = await issueGuarantee(parties, terms);
  const ids = {
    guarantees: [id, guarantee.issuance.files[0].id],
    'guarantee-requests': [id, guarantee.issuance.files[0].id],
  };
  const parts = {
    amendments: 'issuedGuaranteeFiles',
    releases: 'issuedReleaseFiles',
    claims: 'claimAttachments',
    close: 'issuedCloseFiles',
  };
  for (const [kind, part] of Object.entries(parts)) {
    const amount = kind === 'amendments' ? undefined : euros('1');
    const data = { ref: 'R', amount, text: 'As agreed.', details: 'As agreed.' };
    const made = await parties.guarantor.post(`${path}/${kind}`, multipart(data, [part, 'Notice.txt', 'A notice.']));
    ids[kind] = [id, made.requestId, made.issuance.files[0].id];
  }
  return ids;
}

/** Puts ids in place of a route's stars. */
function fill(name: string, ids: Record<string, string[]>) {
  const [method, pattern] = name.split(' ');
  const [first, , third] = pattern.split('/');
  const values = [...(ids[third] ?? ids[first] ?? [])];
  return { method, path: pattern.replaceAll('*', () => values.shift()!) };
}

export function accessTests(shared: { stack: Stack }) {
  let parties: Parties;
  let ids: Record<string, string[]>;
  beforeAll(async () => {
    parties = await connectParties(shared.stack);
    ids = await closedGuarantee(parties);
  });

  /** Good enough for any route to get as far as looking for its subject. */
  const bodyFor = (method: string, name = '') =>
    method === 'GET'
      ? undefined
      : name === 'POST connections'
        ? {}
        : termsFor(parties, { ref: 'R', reason: 'No.', customerId: 'C', amount: euros('1'), text: 'Pay.' });

  test('the table names every route, and no other', async () => {
    const { paths } = await ok(call('GET', `${shared.stack.url}/openapi.json`));
    const listed = Object.entries<object>(paths).flatMap(([path, operations]) => {
      const [, root, , ...rest] = path.replaceAll(/\{\w+\}/g, '*').split('/');
      const tail = rest.join('/').replace(/^guarantee(?=\/|$)/, 'guarantees/*');
      return root in SIDES
        ? Object.keys(operations).map((method) => `${SIDES[root]} ${method.toUpperCase()} ${tail}`)
        : [];
    });
    expect(listed.toSorted()).toEqual(ROWS.map(({ side, name }) => `${side} ${name}`).toSorted());
  });

  test.each(['applicant', 'guarantor', 'beneficiary'] as const)(
    "the %s's routes need their scope, and give nothing to the other parties or a stranger",
    async (role) => {
      const owner = parties[role];
      const stranger = await newParty(shared.stack, role, { name: 'Example Stranger' });
      const others = [stranger, ...Object.values(parties).filter((party) => party !== owner)];
      const { url } = await receiver();
      const webhook = await owner.post('/webhooks', { url });
      await issueGuarantee(parties);
      const [delivery] = (await owner.get(`/webhooks/${webhook.id}/deliveries`)).deliveries;
      const [{ notificationId }] = (await owner.get('/notifications/new')).notifications;
      const [{ connectionId }] = (await parties.applicant.get('/connections')).connections;
      const own = {
        ...ids,
        connections: [connectionId],
        notifications: [notificationId],
        webhooks: [webhook.id, delivery.id],
      };

      const keys = new Map<string, Promise<any>>();
      const keyWith = async (scopes: string[]) => {
        if (!keys.has(scopes.join()))
          keys.set(scopes.join(), ok(clientFor(shared.stack, owner.apiKey).request('POST', '/clients', { scopes })));
        return (await keys.get(scopes.join())).apiKey;
      };

      for (const { area, name } of ROWS.filter(({ side }) => side === SIDES[role])) {
        const { method, path } = fill(name, own);
        const send = (key: string) => owner.request(method, `/${path}`, bodyFor(method, name), bearer(key));
        const needed = `${area}:${method === 'GET' ? 'view' : 'manage'}`;
        const allBut = registerScopes.filter((scope) => scope !== needed && scope !== `${area}:manage`);
        const [none, lacking] = await Promise.all([send('none'), keyWith(allBut).then(send)]);
        expect([name, none.status, lacking.status, lacking.body.detail]).toEqual([
          name,
          401,
          403,
          expect.stringContaining(needed),
        ]);

        // A subject of the owner's is not there, a list is empty, and what is asked of their own accounts fails.
        const answers = await Promise.all(others.map(({ apiKey }) => send(apiKey)));
        const given = answers.map(({ status, bytes }) => (status === 200 ? UUID.test(String(bytes)) : status));
        const expected = name.includes('*') ? 404 : method === 'GET' ? false : (CREATING[name] ?? 400);
        expect([name, ...given]).toEqual([name, expected, expected, expected]);

        const { status, body } = await send(await keyWith([needed]));
        const isKeptOut = [401, 404].includes(status) || status >= 500 || /scope/.test(body?.detail ?? '');
        const isNotTheirs = role === 'beneficiary' && name === 'GET guarantee-requests/*';
        expect([name, method === 'GET' ? status !== 200 : isKeptOut]).toEqual([name, isNotTheirs]);
      }
      await parties.guarantor.post(`/connections/${connectionId}/accept`, { customerId: 'C' });
    },
  );

  test("a link's routes need its own session, and reach no other guarantee", async () => {
    async function linked() {
      const beneficiary = unregistered();
      const own = await closedGuarantee(parties, { beneficiary });
      const inMail = (find: (message: any) => string | undefined) =>
        until('the mail', async () => (await shared.stack.messages(beneficiary.email)).map(find).find(Boolean));
      const link = await inMail(({ text }) => /https?:\/\/\S+\/g\/\w+/.exec(text)?.[0]);
      await ok(call('POST', `${link}/otp`, {}));
      const code = await inMail(({ text }) => codeIn({ text: text.replaceAll(/https?:\S+/g, '') }));
      return { own, link, session: (await ok(call('POST', `${link}/otp/verify`, { code }))).session };
    }
    const [{ own, link, session }, other] = await Promise.all([linked(), linked()]);
    for (const { name } of ROWS.filter(({ side }) => side === 'L')) {
      const send = async (root: string, credential: string, subjects = own) => {
        const { method, path } = fill(name, subjects);
        const url = `${root}/${path.replace(/^guarantees\/[^/]+/, 'guarantee')}`;
        return (await call(method, url, bodyFor(method), bearer(credential))).status;
      };
      expect([name, await send(link.replace(/\w{8}$/, 'AAAAAAAA'), session)]).toEqual([name, 404]);
      if (name.includes('otp')) continue;
      const credentials = ['none', other.session, ...Object.values(parties).map(({ apiKey }) => apiKey)];
      expect([name, ...(await Promise.all(credentials.map((each) => send(link, each))))]).toEqual([
        name,
        ...Array(5).fill(401),
      ]);
      expect(
        name.startsWith('GET')
          ? [[name, 200]]
          : [
              [name, 403],
              [name, 409],
            ],
      ).toContainEqual([name, await send(link, session)]);
      if (name.split('*').length === 2) continue;
      expect([name, await send(link, session, other.own)]).toEqual([name, 404]);
    }
  });
}
