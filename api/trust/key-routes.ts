import { z } from 'zod';
import { chainOf } from '../../backends/keys/enrolled-seal.js';
import { guardsOf, passGuards } from '../../commands/trust/guards.js';
import { assertFitToSign, assertMaySetSeal, changeKey } from '../../commands/trust/keys.js';
import { assertLeftToProvider } from '../../commands/trust/provider-keys.js';
import { notFound } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf, pageQuery } from '../../domain/paging.js';
import { setGuards, unlock } from '../../domain/trust/guards.js';
import { assertGuardsInPlace, keyChange, signingKeyAnswer, useAnswer } from '../../domain/trust/key-schemas.js';
import { assertLive, remove, wrongState } from '../../domain/trust/key.js';
import type { StoredKey } from '../../prisma/trust/enrolled-keys.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';
import { presentKey } from './present-key.js';

export async function keyOf({ records, who, idOf }: Call<Caller>): Promise<StoredKey> {
  const key = await records.enrolledKeys.find({ id: idOf('keyId'), organizationId: who.organization.id });
  if (!key) throw notFound('key');
  return key;
}

async function change(call: Call<Caller, unknown, z.infer<typeof keyChange>>): Promise<StoredKey> {
  const key = await keyOf(call);
  const { name, enabled, seal } = call.body;
  assertLive(key);
  if (seal !== undefined) assertMaySetSeal(call);
  if (seal && key.current) await assertFitToSign(call, chainOf(key.current));
  if (key.current?.store === 'csc') assertLeftToProvider(call.body.guards);
  const guards = call.body.guards && (await guardsOf(call, call.body.guards));
  // Or whoever manages keys could take a PIN off, and sign.
  if (guards) await passGuards(call, key, call.body);
  return changeKey(call, key, (latest) => {
    assertLive(latest);
    if (guards && JSON.stringify(latest.guards) !== JSON.stringify(key.guards)) {
      throw wrongState("The key's guards have just been changed. Read it again.");
    }
    if (guards) setGuards(latest, guards);
    Object.assign(latest, { name: name ?? latest.name, enabled: enabled ?? latest.enabled });
    latest.isSeal = seal ?? latest.isSeal;
  });
}

async function usesOf({ records, who, query }: Call<Caller, z.infer<typeof pageQuery>>, keyId?: string) {
  const page = await pageOf(query, (count, after) => records.keyUses.list(who.organization.id, keyId, count, after));
  return { uses: page.items, nextCursor: page.nextCursor };
}

const access = callerIn('trust-settings');
const one = { path: '/trust/v1/keys/{keyId}', access, answer: signingKeyAnswer };
const nextCursor = z.string().nullable();
const log = { access, query: pageQuery, answer: z.object({ uses: z.array(useAnswer), nextCursor }) };

export const signingKeyRoutes: Route[] = [
  route({
    method: 'get',
    path: '/trust/v1/keys',
    operationId: 'listSigningKeys',
    summary: 'List keys, newest first',
    access,
    query: pageQuery,
    answer: z.object({ keys: z.array(signingKeyAnswer), nextCursor }),
    async handle(call) {
      const { records, who, query } = call;
      const page = await pageOf(query, (count, after) => records.enrolledKeys.list(who.organization.id, count, after));
      return { keys: await Promise.all(page.items.map((key) => presentKey(call, key))), nextCursor: page.nextCursor };
    },
  }),
  route({
    ...one,
    method: 'get',
    operationId: 'getSigningKey',
    summary: 'Read a key',
    handle: async (call) => presentKey(call, await keyOf(call)),
  }),
  route({
    ...one,
    method: 'patch',
    operationId: 'changeSigningKey',
    summary: 'Rename, disable or enable a key, change its guards, or make it the seal',
    body: keyChange,
    async expand(_context, json) {
      assertGuardsInPlace(json, true);
      return json;
    },
    handle: async (call) => presentKey(call, await change(call)),
  }),
  route({
    ...one,
    method: 'delete',
    operationId: 'deleteSigningKey',
    summary: 'Destroy a key',
    description: 'Its log stays. An adopted key stays in the HSM, and a linked one with its provider.',
    async handle(call) {
      const now = new Date().toISOString();
      return presentKey(call, await changeKey(call, await keyOf(call), (key) => remove(key, now)));
    },
  }),
  route({
    ...one,
    method: 'post',
    path: `${one.path}/unlock`,
    operationId: 'unlockSigningKey',
    summary: 'Allow tries again after too many wrong PINs or codes',
    handle: async (call) => presentKey(call, await changeKey(call, await keyOf(call), unlock)),
  }),
  route({
    ...log,
    method: 'get',
    path: `${one.path}/uses`,
    operationId: 'listSigningKeyUses',
    summary: "List a key's signatures, newest first",
    handle: async (call) => usesOf(call, (await keyOf(call)).id),
  }),
  route({
    ...log,
    method: 'get',
    path: '/trust/v1/uses',
    operationId: 'listUses',
    summary: 'List the signatures of every key, and those asked of the seal, newest first',
    handle: (call) => usesOf(call),
  }),
];
