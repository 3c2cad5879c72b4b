import { z } from 'zod';
import { derivedId } from '../../domain/derived-id.js';
import { notFound, Refusal } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import {
  credentialsAnswer,
  type Key,
  keyAnswer,
  keyRequest,
  rotationRequest,
} from '../../domain/organization/schemas.js';
import { SCOPES_OF } from '../../domain/organization/roles.js';
import { encloses } from '../../domain/organization/scopes.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn, oldSecret } from './access.js';

function assertWithin(who: Caller, scopes: string[] | null): void {
  if (!encloses(who.scopes, scopes))
    throw new Refusal('forbidden', 'A key cannot manage one that has scopes which it lacks.');
}

async function managedKey({ records, who, idOf }: Call<Caller>): Promise<Key> {
  const key = await records.apiKeys.find(who.organization.id, idOf('keyId'));
  if (!key) throw notFound('key');
  assertWithin(who, key.scopes);
  return key;
}

const access = callerIn('keys');
const withSecret = keyAnswer.extend(credentialsAnswer.shape);

export const keyRoutes: Route[] = [
  route({
    method: 'post',
    path: '/sign/v1/clients',
    operationId: 'createKey',
    summary: 'Create an API key',
    access,
    body: keyRequest,
    status: 201,
    answer: withSecret,
    handle({ records, who, body, seed }) {
      const { role } = body;
      const scopes = role ? SCOPES_OF[role] : body.scopes ? [...new Set(body.scopes)] : who.scopes;
      assertWithin(who, scopes);
      return records.apiKeys.create(who.organization.id, {
        id: derivedId(seed, 'key'),
        name: body.name ?? null,
        scopes,
        role,
      });
    },
  }),
  route({
    method: 'get',
    path: '/sign/v1/clients',
    operationId: 'listKeys',
    summary: 'List the API keys, without their secrets',
    access,
    answer: z.array(keyAnswer),
    handle: ({ records, who }) => records.apiKeys.list(who.organization.id),
  }),
  route({
    method: 'post',
    path: '/sign/v1/clients/{keyId}/rotate',
    operationId: 'rotateKey',
    summary: 'Give an API key a new secret',
    access,
    body: rotationRequest,
    answer: withSecret,
    async handle(call) {
      const key = await managedKey(call);
      if (key.revokedAt !== null) throw new Refusal('wrong_state', 'This key is revoked. Create a new one.');
      if (call.who.hasOldSecret && !(await call.records.apiKeys.wasRotatedBy(key.id, call.seed))) throw oldSecret();
      const oldExpiresAt = new Date(Date.now() + call.body.graceSeconds * 1000);
      return call.records.apiKeys.rotate(call.who.organization.id, key.id, call.seed, oldExpiresAt);
    },
  }),
  route({
    method: 'delete',
    path: '/sign/v1/clients/{keyId}',
    operationId: 'revokeKey',
    summary: 'Revoke an API key, and every token made from it',
    access,
    answer: keyAnswer,
    handle: async (call) =>
      call.records.apiKeys.revoke(call.who.organization.id, (await managedKey(call)).id, !!call.who.impersonation),
  }),
];
