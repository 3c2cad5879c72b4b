import type { Request } from 'express';
import { Refusal } from '../../domain/errors.js';
import { isObject } from '../../domain/is-object.js';
import type { Caller } from '../../domain/organization/caller.js';
import { erased } from '../../domain/retention/rules.js';
import { id } from '../../domain/schemas.js';
import type { Records } from '../../prisma/records.js';

const isCaller = (who: unknown): who is Caller => isObject(who) && 'organization' in who && 'keyId' in who;

/** Turns "not found" into "erased" where the path names a record that the caller once had. */
export async function erasedOr(error: unknown, records: Records, who: unknown, request: Request): Promise<unknown> {
  if (!(error instanceof Refusal && error.code === 'not_found' && isCaller(who))) return error;
  for (const parameter of Object.values(request.params)) {
    const { data } = id.safeParse(parameter);
    const erasure = data && (await records.erasures.find({ id: data, organizationId: who.organization.id }));
    if (erasure) return erased(erasure.kind);
  }
  return error;
}
