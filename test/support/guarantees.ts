// Calls the guarantee register as its three parties would.
import { type Answer, bearer, call, newAddress, ok, until } from './client.js';
import { plainPdf } from './pdfs.js';

export type Role = 'applicant' | 'guarantor' | 'beneficiary';

interface Service {
  url: string;
  operatorKey: string;
}

export type Party = ReturnType<typeof partyFor>;

/** An organization in one role. A path is taken under `/{role}/v0`, and a whole URL as it is. */
export function partyFor(service: Service, role: Role, { id, apiKey }: { id: string; apiKey: string }) {
  const request = (method: string, path: string, body?: unknown, headers = {}): Promise<Answer> =>
    call(method, path.startsWith('http') ? path : `${service.url}/${role}/v0${path}`, body, {
      ...bearer(apiKey),
      ...headers,
    });
  const get = (path: string) => ok(request('GET', path));
  return {
    id,
    apiKey,
    role,
    request,
    get,
    post: (path: string, body: unknown = {}) => ok(request('POST', path, body)),
    put: (path: string, body: unknown) => ok(request('PUT', path, body)),
    /** Polls until what is at the path has this status, and gives it. */
    reaches: (path: string, status: string): Promise<any> =>
      until(`${path} to be ${status}`, async () => {
        const { body } = await request('GET', path);
        return body?.status === status ? body : null;
      }),
  };
}

/** `body` is that of a new organization: `{name, timeZone?}`. */
export async function newParty(service: Service, role: Role, body: object): Promise<Party> {
  const made = await ok(call('POST', `${service.url}/admin/v1/organizations`, body, bearer(service.operatorKey)));
  return partyFor(service, role, made);
}

export const CUSTOMER_ID = 'CUST-0042';

export type Parties = Record<Role, Party>;

/** Three new organizations, of which the applicant is connected to the guarantor. */
export async function connectParties(service: Service, { timeZone = 'UTC' } = {}): Promise<Parties> {
  const [applicant, guarantor, beneficiary] = await Promise.all([
    newParty(service, 'applicant', { name: 'Example Builders' }),
    newParty(service, 'guarantor', { name: 'Example Bank', timeZone }),
    newParty(service, 'beneficiary', { name: 'Example Harbour' }),
  ]);
  const { connectionId } = await applicant.post('/connections', { guarantor: { uuid: guarantor.id } });
  await guarantor.post(`/connections/${connectionId}/accept`, { customerId: CUSTOMER_ID });
  return { applicant, guarantor, beneficiary };
}

export const euros = (amount: string) => ({ currency: 'EUR', amount });

/** The least that a request needs: 1000 euros until the end of 2099. */
export const termsFor = ({ guarantor, beneficiary }: Parties, rest: object = {}) => ({
  instrument: 'BANK_GTEE',
  guarantor: { uuid: guarantor.id },
  beneficiary: { uuid: beneficiary.id },
  guaranteeType: 'ADVANCE_PAY',
  nominalAmount: euros('1000'),
  validity: 'LIMITED',
  expiryDate: '2099-12-31',
  ...rest,
});

export type Upload = [part: string, name: string, content: Uint8Array | string];

export function multipart(data: object, ...files: Upload[]) {
  const body = new FormData();
  body.set('data', JSON.stringify(data));
  for (const [part, name, content] of files) body.append(part, new Blob([Buffer.from(content)]), name);
  return body;
}

let count = 0;

/** Each has an address of its own, so that tests can share a mailbox. */
export const unregistered = (rest: object = {}) => ({
  name: 'Example Quarry',
  email: newAddress('quarry'),
  address: '1 Sample Street, Exampleton',
  ...rest,
});

/** The body that issues a request: a new `ref`, today's date and the guarantee's PDF. */
export const issuance = async (data: object = {}, pdf?: Uint8Array, ...files: Upload[]) =>
  multipart(
    { ref: `G-${++count}`, date: new Date().toISOString().slice(0, 10), ...data },
    ['issuedGuaranteeFiles', 'Guarantee.pdf', pdf ?? (await plainPdf())],
    ...files,
  );

/**
 * Requests and issues a guarantee, and waits for its seal. For a beneficiary with no account, pass
 * `{ beneficiary: unregistered() }`. `path` is that of the guarantee under any role.
 */
export async function issueGuarantee(parties: Parties, terms: object = {}, pdf?: Uint8Array) {
  const { guaranteeRequestId: id } = await parties.applicant.post('/guarantee-requests', termsFor(parties, terms));
  await parties.guarantor.post(`/guarantee-requests/${id}/issue`, await issuance({}, pdf));
  const path = `/guarantees/${id}`;
  return { id: id as string, path, guarantee: await parties.guarantor.reaches(path, 'ISSUED') };
}
