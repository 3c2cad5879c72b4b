import { findDossier } from '../../commands/dossier/submit.js';
import type { Dossier } from '../../domain/dossier/state.js';
import type { Caller } from '../../domain/organization/caller.js';
import type { Call } from '../http/route.js';
import { callerIn } from '../organization/access.js';

export const caller = callerIn('dossiers');

/** The dossier that the path names. Another organization's is not found. */
export const dossierOf = (call: Call<Caller>): Promise<Dossier> =>
  findDossier(call, { id: call.idOf('dossierId'), organizationId: call.who.organization.id });
