/** A platform's sub-accounts. Each is an organization of its own, which the platform names by its own id for a user. */
import { z } from 'zod';
import { derivedId } from '../derived-id.js';
import { organizationAnswer, organizationRequest } from '../organization/schemas.js';

export const IMPERSONATE = 'X-Impersonate-User';

export const userId = z
  .string()
  .regex(/^[!-+\--~]{1,200}$/, 'Must be 1 to 200 ASCII characters, with no space or comma.');

/** So two first requests at once make one account. */
export const accountIdOf = (platformId: string, user: string): string => derivedId(platformId, `account/${user}`);

export const accountRequest = organizationRequest
  .pick({ name: true, defaultCountry: true })
  .extend({ timeZone: organizationRequest.shape.timeZone.unwrap().optional().describe("By default, the platform's.") })
  .meta({ id: 'AccountRequest' });

export const accountAnswer = organizationAnswer.extend({ user: z.string() }).meta({ id: 'Account' });

export type Account = z.infer<typeof accountAnswer>;
