import { z } from 'zod';
import { addProfile } from '../../commands/trust/profiles.js';
import { invalid, notFound } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf, pageQuery } from '../../domain/paging.js';
import { type Profile, profileAnswer, profileRequest, profileTerms } from '../../domain/trust/profile.js';
import { label } from '../../domain/trust/schemas.js';
import { type Call, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

async function profileOf({ records, who, idOf }: Call<Caller>): Promise<Profile> {
  const profile = await records.profiles.find({ id: idOf('profileId'), organizationId: who.organization.id });
  if (!profile) throw notFound('profile');
  return profile;
}

const access = callerIn('trust-settings');
const all = { path: '/trust/v1/profiles', access };
const one = { path: '/trust/v1/profiles/{profileId}', access, answer: profileAnswer };

export const profileRoutes: Route[] = [
  route({
    ...all,
    method: 'post',
    operationId: 'createProfile',
    summary: 'Create a signature profile, as version 1',
    body: profileRequest,
    status: 201,
    answer: profileAnswer,
    handle(call) {
      const { name, ...terms } = call.body;
      return addProfile(call, name, terms, 'first');
    },
  }),
  route({
    ...all,
    method: 'get',
    operationId: 'listProfiles',
    summary: 'List the versions of profiles, newest first',
    query: pageQuery.extend({ name: label.optional(), enabled: z.stringbool().optional() }),
    answer: z.object({ profiles: z.array(profileAnswer), nextCursor: z.string().nullable() }),
    async handle({ records, who, query }) {
      const filter = { name: query.name, enabled: query.enabled };
      const page = await pageOf(query, (count, after) =>
        records.profiles.list(who.organization.id, filter, count, after),
      );
      return { profiles: page.items, nextCursor: page.nextCursor };
    },
  }),
  route({ ...one, method: 'get', operationId: 'getProfile', summary: 'Read a version', handle: profileOf }),
  route({
    ...one,
    method: 'patch',
    operationId: 'enableProfile',
    summary: 'Enable a version in place of the others, or disable it',
    body: z.object({ enabled: z.boolean() }),
    // Dropping a term in silence would leave its sender believing that it holds.
    async expand(_context, json) {
      const path = Object.keys(profileRequest.shape).find((term) => Object.hasOwn(json ?? {}, term));
      if (path) throw invalid([{ path, message: 'A version never changes. Add one with POST .../versions.' }]);
      return json;
    },
    handle: async (call) =>
      call.records.profiles.setEnabled(call.who.organization.id, await profileOf(call), call.body.enabled),
  }),
  route({
    ...one,
    method: 'post',
    path: `${one.path}/versions`,
    operationId: 'addProfileVersion',
    summary: 'Add the next version, which takes the place of the one that is enabled',
    description: 'Send all its terms: none is carried over.',
    body: profileTerms,
    status: 201,
    handle: async (call) => addProfile(call, (await profileOf(call)).name, call.body, 'next'),
  }),
];
