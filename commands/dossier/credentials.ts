/** Finds the credentials that a dossier's invitees name, and refuses those that make no qualified signature. */
import type { RemoteCredential } from '../../backends/keys/csc-credential.js';
import type { Csc } from '../../backends/keys/csc.js';
import { NOT_AT_QES, type RoundRequest } from '../../domain/dossier/check-round.js';
import { inviteePath } from '../../domain/dossier/draft.js';
import type { Dossier, InviteeTerms } from '../../domain/dossier/state.js';
import { inviteeNamed } from '../../domain/dossier/turn.js';
import { type ErrorCode, invalid } from '../../domain/errors.js';
import type { CredentialRequest, SigningCredential } from '../../domain/provider/credential.js';
import type { CallerAttempt } from '../context.js';
import { fewAtATime } from '../provider/list-credentials.js';
import { openProvider } from '../provider/open.js';
import { certificateFactsOf, reasonOf, whyNotQualified } from '../provider/qualify.js';

/** Gives the reason in its place when the user has none, or several. */
async function fetchNamed(csc: Csc, { id, userId }: CredentialRequest): Promise<RemoteCredential | string> {
  const [only, ...others] = id === undefined ? await csc.credentialsOf(userId) : [id];
  if (only === undefined) return 'This user has no credential at the provider.';
  if (others.length === 0) return csc.credential(only);
  return 'This user has several credentials. Name one by its id, from GET /trust/v1/providers/{id}/credentials.';
}

async function qualifiedCredential(
  attempt: CallerAttempt,
  request: CredentialRequest,
  files: number,
  path: string,
): Promise<SigningCredential> {
  const refusal = (message: string, code: ErrorCode, at = path): Error => invalid([{ path: at, message }], code);
  const found = await openProvider(attempt, attempt.who.organization.id, request.provider);
  if (!found) {
    throw refusal('There is no such provider. GET /trust/v1/providers lists them.', 'not_found', `${path}.provider`);
  }
  const { provider, csc } = found;
  const credential = await fetchNamed(csc, request).catch(reasonOf);
  if (typeof credential === 'string') throw refusal(credential, 'provider_refused');
  const reason = whyNotQualified(credential, files);
  if (reason) throw refusal(`Makes no qualified signature here. ${reason}`, 'not_qualified');
  const { id, demands } = credential;
  return {
    provider: provider.id,
    providerName: provider.name,
    id,
    certificate: certificateFactsOf(credential),
    demands,
  };
}

/** One holder must not count twice in a group. */
function checkNotShared(invitees: InviteeTerms[], invitee: InviteeTerms, path: string): void {
  const { id, group, credential } = invitee;
  const peers = invitees.filter((other) => other.id !== id && group !== null && other.group === group);
  if (credential && peers.some((other) => other.credential?.certificate.subject === credential.certificate.subject)) {
    throw invalid([{ path, message: `Another member of "${group}" has a certificate of the same person.` }]);
  }
}

/** The round's invitees, each with the credential that the request names for them. */
export async function withCredentials(attempt: CallerAttempt, round: RoundRequest): Promise<InviteeTerms[]> {
  const { credentials, fileIds, pathOf = inviteePath } = round;
  if (credentials.size === 0) return round.invitees;
  const invitees = await fewAtATime([...round.invitees.entries()], async ([index, invitee]) => {
    const request = credentials.get(invitee.id);
    const path = `${pathOf(index)}credential`;
    return request
      ? { ...invitee, credential: await qualifiedCredential(attempt, request, fileIds.length, path) }
      : invitee;
  });
  for (const [index, invitee] of invitees.entries()) checkNotShared(invitees, invitee, `${pathOf(index)}credential`);
  return invitees;
}

/** For an invitee who is given another credential, or the same one after a change at the provider. */
export async function correctedCredential(
  attempt: CallerAttempt,
  dossier: Dossier,
  inviteeId: string,
  request: CredentialRequest,
): Promise<SigningCredential> {
  const [invitee, path] = [inviteeNamed(dossier, inviteeId), 'credential'];
  if (!invitee.credential) throw invalid([{ path, message: NOT_AT_QES }]);
  const credential = await qualifiedCredential(attempt, request, dossier.round.files.length, path);
  checkNotShared(dossier.invitees, { ...invitee, credential }, path);
  return credential;
}
