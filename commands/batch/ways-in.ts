import { highest } from '../../domain/assurance/methods.js';
import { deadEndOf } from '../../domain/assurance/ways.js';
import type { Channel } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import type { Role, TemplateTerms } from '../../domain/template/schemas.js';
import { ANYONE } from '../../domain/template/specimen.js';
import type { CallerAttempt } from '../context.js';
import { byIds, offerOf } from '../dossier/assurance.js';

/** Tells whether a role's people could not confirm who they are without that address, so that their rows need it. */
export async function addressNeeds(
  attempt: CallerAttempt,
  template: TemplateTerms,
): Promise<(role: Role, way: Channel) => boolean> {
  const demanding = (role: Role): Role => ({
    ...role,
    assuranceLevel: highest(role.assuranceLevel, template.assuranceLevel),
  });
  const offer = await offerOf(attempt, attempt.who.organization.id, template.roles.map(demanding));
  function isStuck(role: Role, lacking: { email?: null; phoneNumber?: null }): boolean {
    const invitee = { ...byIds(demanding(role), offer), ...ANYONE, reference: role.reference ?? null, ...lacking };
    return deadEndOf(invitee, offer) !== null;
  }
  const stuck = template.roles.find((role) => isStuck(role, {}));
  if (stuck) {
    const message = `"${stuck.name}" signs in at a provider that is matched with their reference, which a row cannot give. Create these dossiers one by one.`;
    throw invalid([{ path: 'templateId', message }]);
  }
  return (role, way) => isStuck(role, way === 'email' ? { email: null } : { phoneNumber: null });
}
