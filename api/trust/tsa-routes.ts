import { z } from 'zod';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, notFound, Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { MAX_TSAS, type Tsa, tsaAnswer, tsaRequest } from '../../domain/pki/timestamp-authority.js';
import { toPem } from '../../trust/index.js';
import { readCertificates } from '../../trust/x509/read-certificates.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

type Answer = z.infer<typeof tsaAnswer>;

const present = ({ id, name, url, priority, enabled, policy, credentials, root, createdAt }: Tsa): Answer => ({
  id,
  name,
  url,
  priority,
  enabled,
  policy,
  authentication: !credentials ? 'none' : 'token' in credentials ? 'bearer' : 'basic',
  root: root && toPem(root),
  createdAt: createdAt.toISOString(),
});

const tsasOf = ({ records, who }: Call<Caller>): Promise<Tsa[]> =>
  records.timestampAuthorities.list(who.organization.id);

async function tsaOf(call: Call<Caller>, id = call.idOf('authorityId')): Promise<Tsa> {
  const tsa = (await tsasOf(call)).find((one) => one.id === id);
  if (!tsa) throw notFound('timestamp authority');
  return tsa;
}

function readRoot(text: string): Uint8Array {
  try {
    const [root, ...more] = readCertificates(Buffer.from(text));
    if (root && more.length === 0) return root;
  } catch {
    // Told below.
  }
  throw invalid([{ path: 'root', message: 'Must be one certificate, as PEM or base64 DER.' }]);
}

async function save(call: Call<Caller, unknown, z.infer<typeof tsaRequest>>, id: string, old?: Tsa): Promise<Answer> {
  const { url = null, policy = null, root, ...rest } = call.body;
  if (url !== null && (await call.http.refuses(url))) {
    const message = 'Is in a private network. Use a public address, or have it listed in COUNTERSIGN_OUTBOUND_ALLOW.';
    throw invalid([{ path: 'url', message }], 'address_not_allowed');
  }
  // They are never shown, so they may not follow the address to a server of the caller's choice.
  const credentials = rest.credentials ?? (old?.url === url ? old.credentials : null);
  const settings = { ...rest, url, policy, credentials, root: root === undefined ? null : readRoot(root) };
  await call.records.timestampAuthorities.save({ id, organizationId: call.who.organization.id }, settings);
  return present(await tsaOf(call, id));
}

const access = callerIn('trust-settings');
const all = { path: '/trust/v1/timestamp-authorities', access };
const one = { path: '/trust/v1/timestamp-authorities/{authorityId}', access, answer: tsaAnswer };

export const tsaRoutes: Route[] = [
  route({
    ...all,
    method: 'post',
    operationId: 'createTimestampAuthority',
    summary: 'Add a timestamp authority',
    description: 'Once there is one, the built-in TSA is used only if it is listed too, under the name `built-in`.',
    body: tsaRequest,
    status: 201,
    answer: tsaAnswer,
    async handle(call) {
      const id = derivedId(call.seed, 'timestamp-authority');
      if ((await tsasOf(call)).filter((tsa) => tsa.id !== id).length >= MAX_TSAS)
        throw new Refusal('too_many', `An organization has at most ${MAX_TSAS} timestamp authorities. Delete one.`);
      return save(call, id);
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listTimestampAuthorities',
    summary: 'List the timestamp authorities, in the order in which they are asked',
    answer: z.object({ timestampAuthorities: z.array(tsaAnswer) }),
    handle: async (call) => ({ timestampAuthorities: (await tsasOf(call)).map(present) }),
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getTimestampAuthority',
    summary: 'Read a timestamp authority',
    handle: async (call) => present(await tsaOf(call)),
  }),
  route({
    ...one,
    method: 'put',
    operationId: 'replaceTimestampAuthority',
    summary: "Replace a timestamp authority's settings",
    description: 'Left out, `credentials` stay as they are, so long as `url` does.',
    body: tsaRequest,
    async handle(call) {
      const old = await tsaOf(call);
      return save(call, old.id, old);
    },
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'deleteTimestampAuthority',
    summary: 'Delete a timestamp authority',
    async handle(call) {
      const tsa = await tsaOf(call);
      await call.records.timestampAuthorities.remove({ id: tsa.id, organizationId: call.who.organization.id });
      return present(tsa);
    },
  }),
];
