import { z } from 'zod';
import { derivedId } from '../../domain/derived-id.js';
import { notFound } from '../../domain/errors.js';
import {
  credentialsAnswer,
  keyAnswer,
  keyRequest,
  organizationAnswer,
  organizationRequest,
} from '../../domain/organization/schemas.js';
import { type Route, route } from '../http/route.js';
import { operator } from './access.js';

export const adminRoutes: Route[] = [
  route({
    method: 'post',
    path: '/admin/v1/organizations',
    operationId: 'createOrganization',
    summary: 'Create an organization and its first key',
    access: operator,
    body: organizationRequest,
    status: 201,
    answer: organizationAnswer.extend(credentialsAnswer.shape),
    async handle({ records, body: { name, timeZone, defaultCountry = null, platform }, seed }) {
      const id = derivedId(seed, 'organization');
      if (platform) await records.platforms.set(id, true);
      return records.organizations.create({ id, name, timeZone, defaultCountry }, derivedId(seed, 'key'));
    },
  }),
  route({
    method: 'get',
    path: '/admin/v1/organizations',
    operationId: 'listOrganizations',
    summary: 'List the organizations',
    access: operator,
    answer: z.array(organizationAnswer),
    handle: ({ records }) => records.organizations.list(),
  }),
  route({
    method: 'post',
    path: '/admin/v1/organizations/{organizationId}/clients',
    operationId: 'createKeyForOrganization',
    summary: 'Give an organization a new key, as when it has lost its own',
    access: operator,
    body: keyRequest,
    status: 201,
    answer: keyAnswer.extend(credentialsAnswer.shape),
    async handle({ records, idOf, body, seed }) {
      const organization = await records.organizations.find(idOf('organizationId'));
      if (!organization) throw notFound('organization');
      return records.apiKeys.create(organization.id, {
        id: derivedId(seed, 'key'),
        name: body.name ?? null,
        scopes: body.scopes ?? null,
        role: body.role,
      });
    },
  }),
];
