import { placeOnUploads } from '../../commands/dossier/place-fields.js';
import { findDossier, submit } from '../../commands/dossier/submit.js';
import { wasApplied } from '../../commands/submit.js';
import { derivedId, idSequence } from '../../domain/derived-id.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { assertOpen } from '../../domain/prepare/link.js';
import type { PrepareRequest } from '../../domain/prepare/schemas.js';
import { wantedBy } from '../../domain/prepare/wanted.js';
import type { DossierLink } from '../dossier/link-access.js';
import type { Call } from '../http/route.js';
import { visitorOf } from '../link-access.js';
import { statusOf } from './view.js';

export async function saveFields(call: Call<DossierLink, unknown, PrepareRequest>): Promise<Dossier> {
  const { records, who, body } = call;
  const { dossier } = who;
  const { organizationId, round } = dossier;
  // A link saves once, so the same fields through the same link are a repeat, with or without an idempotency key.
  const attempt = { ...call, seed: derivedId(who.id, JSON.stringify(body)) };
  if (await wasApplied(attempt, dossier)) return findDossier(attempt, dossier);
  assertOpen(statusOf(who));

  const before = await records.layouts.get(organizationId, round.layoutId);
  const { wanted, kept } = wantedBy(body, dossier.invitees, before, idSequence(attempt.seed));
  const fileIds = round.files.map(({ id }) => id);
  const uploads = await records.uploads.find(organizationId, fileIds);
  const signers = dossier.invitees.filter(({ readOnly }) => !readOnly).length;
  const layout = await placeOnUploads(attempt, [...uploads.values()], wanted, kept, signers, round.stamps);
  const layoutId = derivedId(attempt.seed, JSON.stringify(layout));
  const command = {
    type: 'prepare',
    preparationId: who.id,
    after: round.layoutId,
    layoutId,
    ...visitorOf(call.request),
  } as const;
  return submit(attempt, dossier, command, () => records.layouts.create(organizationId, layoutId, layout));
}
