import { z } from 'zod';
import { derivedId } from '../../domain/derived-id.js';
import { notFound } from '../../domain/errors.js';
import { credentialsAnswer, keyAnswer, keyRequest } from '../../domain/organization/schemas.js';
import { type Route, route } from '../http/route.js';
import { caller } from './access.js';

export const keyRoutes: Route[] = [
  route({
    method: 'post',
    path: '/sign/v1/clients',
    operationId: 'createKey',
    summary: 'Create an API key',
    access: caller,
    body: keyRequest,
    status: 201,
    answer: keyAnswer.extend(credentialsAnswer.shape),
    handle: ({ records, who, body, seed }) =>
      records.apiKeys.create(who.organization.id, derivedId(seed, 'key'), body.name ?? null),
  }),
  route({
    method: 'get',
    path: '/sign/v1/clients',
    operationId: 'listKeys',
    summary: 'List the API keys, without their secrets',
    access: caller,
    answer: z.array(keyAnswer),
    handle: ({ records, who }) => records.apiKeys.list(who.organization.id),
  }),
  route({
    method: 'delete',
    path: '/sign/v1/clients/{keyId}',
    operationId: 'revokeKey',
    summary: 'Revoke an API key, and every token made from it',
    access: caller,
    answer: keyAnswer,
    async handle({ records, who, idOf }) {
      const key = await records.apiKeys.revoke(who.organization.id, idOf('keyId'));
      if (!key) throw notFound('key');
      return key;
    },
  }),
];
