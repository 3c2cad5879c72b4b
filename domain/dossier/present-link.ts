import { deadEndOf, type Offer } from '../assurance/ways.js';
import { passedBy } from '../one-time-code.js';
import { providerLimits } from '../provider/limits.js';
import { formatDate, type Instant, plusSeconds } from '../time.js';
import { type Field, fieldsOf } from './fields/layout.js';
import { viewField } from './fields/present.js';
import { initialsOf } from './fields/values.js';
import { holderOf, linkStatus, nextMethod, showsFiles } from './link.js';
import { presentAuthentication } from './present-authentication.js';
import type { SignerView } from './signer-view.js';
import type { Dossier, Invitee } from './state.js';
import { tally, triesOf } from './turn.js';

export interface LinkContext {
  dossier: Dossier;
  inviteId: string;
  /** The hash of the session's token. */
  session: string | null;
  /** The link's own path. */
  path: string;
  organizationName: string;
  offer: Offer;
  pass: SignerView['pass'];
  layout: Field[];
  uploads: Map<string, Pick<SignerView['files'][number], 'pages'> & { password: string | undefined }>;
}

function presentQualified(invitee: Invitee): SignerView['qualified'] {
  if (!invitee.credential) return null;
  const { providerName: provider, certificate, demands } = invitee.credential;
  const { count, wrong, codeAskedAt, failure } = triesOf(invitee);
  return {
    provider,
    certificate,
    demands,
    attempt: count + 1,
    triesLeft: providerLimits.wrongTries - wrong,
    codeResendAt: codeAskedAt && plusSeconds(codeAskedAt, providerLimits.codeResendSeconds),
    failure: failure && { fault: failure.fault, at: failure.at, counted: failure.wasTry },
  };
}

function needsPhoneNumber(invitee: Invitee, offer: Offer): boolean {
  const delegate = { ...invitee, email: 'anyone@example.com', phoneNumber: null, reference: null };
  return deadEndOf(delegate, offer) !== null;
}

function presentHolder(
  id: string,
  invitee: Invitee | undefined,
  offer: Offer,
): Omit<SignerView['invitee'], 'cancelUrl' | 'failureUrl'> {
  return {
    id,
    name: invitee?.name ?? '',
    initials: initialsOf(invitee?.name ?? ''),
    readOnly: invitee?.readOnly ?? false,
    inGroup: Boolean(invitee?.group),
    state: invitee?.answer?.state ?? null,
    stateChanged: invitee?.answer?.at ?? null,
    redirectUrl: invitee?.redirectUrl ?? null,
    delegatedBy: invitee?.delegatedBy?.name ?? null,
    delegation: invitee?.allowDelegation ? { needsPhoneNumber: needsPhoneNumber(invitee, offer) } : null,
  };
}

export function presentLink(context: LinkContext, now: Instant): SignerView {
  const { dossier, inviteId, session, path, uploads, offer } = context;
  const status = linkStatus(dossier, inviteId, now);
  const invite = dossier.invites.find(({ id }) => id === inviteId);
  // A withdrawn link may be in the wrong hands, so it tells nothing of the people.
  const invitee = holderOf(dossier, inviteId);
  const { locale, cancelUrl, failureUrl } = dossier.invitees.find(({ id }) => id === invite?.inviteeId) ?? {
    locale: dossier.locale,
    cancelUrl: null,
    failureUrl: null,
  };
  const method = invitee && showsFiles(status) ? nextMethod(invitee, session, now) : undefined;
  const admitted = invitee && showsFiles(status) && method === undefined;
  const open = admitted && status === 'open';
  const covered = admitted && passedBy(invitee, session, now).length > 0 ? (invitee.session?.covers ?? []) : [];
  const { files, attachments } = admitted ? dossier.round : { files: [], attachments: [] };
  return {
    status,
    authentication: invitee && method ? presentAuthentication(invitee, method, offer, now) : null,
    pass: context.pass,
    qualified: admitted ? presentQualified(invitee) : null,
    awaitsApproval: dossier.signings.some(({ inviteeId, approval }) => inviteeId === invitee?.id && approval),
    denial: (open && invitee.denial) || null,
    othersWaiting: covered.filter(({ dossierId }) => dossierId !== dossier.id).length,
    name: dossier.name,
    organization: { name: context.organizationName },
    message: open ? (invite?.message ?? dossier.message) : null,
    locale,
    timeZone: dossier.timeZone,
    expiresAt: invite?.expiresAt ?? dossier.expiresAt,
    today: formatDate(now, locale, dossier.timeZone),
    invitee: { ...presentHolder(invite?.inviteeId ?? '', invitee, offer), cancelUrl, failureUrl },
    progress: invitee ? tally(dossier) : { done: 0, total: 0 },
    files: files.map(({ id, name, size, format, contentType = 'application/pdf' }) => ({
      id,
      name,
      format: format ?? 'pades',
      contentType,
      size,
      url: `${path}/files/${id}`,
      password: uploads.get(id)?.password ?? null,
      pages: uploads.get(id)?.pages ?? [],
    })),
    attachments: attachments.map(({ id, name, size }) => ({ id, name, size, url: `${path}/attachments/${id}` })),
    consents: open ? dossier.consents : [],
    fields: open ? fieldsOf(context.layout, invitee.id).map(viewField) : [],
  };
}
