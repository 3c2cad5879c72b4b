/** One row of the audit report for each event. */
import { cell, contactLine, muted, quoted, strong } from '../../commands/evidence/phrases.js';
import type { Happening } from '../../domain/evidence/events.js';
import type { Story } from '../../domain/evidence/story.js';
import { formatTimestamp } from '../../domain/time.js';
import type { Cell } from '../../trust/report/types.js';
import { particularsOfProof } from './authentication.js';
import { identifiedLines, stampLine } from './steps.js';

const TITLES: Record<string, string> = {
  'dossier.draft': 'Dossier created',
  'dossier.updated': 'Draft replaced',
  'dossier.prepared': 'Fields placed',
  'dossier.pending': 'Dossier sent',
  'dossier.extended': 'Deadline extended',
  'dossier.returned': 'Dossier returned',
  'dossier.resubmitted': 'Dossier resubmitted',
  'dossier.completed': 'Dossier completed',
  'dossier.declined': 'Dossier declined',
  'dossier.expired': 'Dossier expired',
  'dossier.cancelled': 'Dossier cancelled',
  'invite.created': 'Invite created',
  'invite.revoked': 'Invite revoked',
  'invite.expired': 'Invite expired',
  'invitee.added': 'Invitee added',
  'invitee.corrected': 'Invitee corrected',
  'invitee.delegated': 'Passed on',
  'invitee.invited': 'Invited',
  'invitee.reminded': 'Reminded',
  'invitee.undeliverable': 'Message refused',
  'invitee.codeSent': 'Code requested',
  'invitee.codeWrong': 'Wrong code entered',
  'invitee.authenticated': 'Code confirmed',
  'invitee.identityMismatch': 'Someone else signed in',
  'invitee.blocked': 'Blocked',
  'invitee.unblocked': 'Unblocked',
  'invitee.viewed': 'Opened',
  'invitee.approved': 'Consented',
  'invitee.consented': 'Consented, and asked their provider to sign',
  'invitee.allowed': 'Allowed by the organization',
  'invitee.denied': 'Denied by the organization: consent taken back',
  'invitee.approvalWaived': 'Approval no longer asked for',
  'invitee.identified': 'Identified',
  'invitee.identificationDropped': 'Must be identified again',
  'dossier.stamped': 'Stamp applied',
  'invitee.providerCodeRequested': 'Code requested from their provider',
  'invitee.signingFailed': 'Not signed: consent taken back',
  'invitee.credentialChanged': 'Credential changed',
  'invitee.declined': 'Declined',
  'invitee.returned': 'Returned for changes',
  'invitee.signed': 'Signature applied',
};

/** Each of these ends a consent's wait. */
const TAKES_UP = ['invitee.approved', 'invitee.denied', 'invitee.signingFailed'];

const CHANNELS: Record<string, string> = { email: 'By mail', sms: 'By SMS' };

function particularsOf({ kind, data, type, channel }: Happening, timeZone: string): string[] {
  switch (kind) {
    case 'invitee.corrected':
      return [`From ${contactLine(data.before)}`, `To ${contactLine(data.after)}`];
    case 'invitee.delegated':
      return [`To ${contactLine(data.to)}`];
    case 'invitee.consented':
    case 'invitee.credentialChanged':
      return data.credential
        ? [`Certificate ${quoted(data.credential.subject)} at ${quoted(data.credential.providerName)}`]
        : [];
    case 'invitee.identified':
      return identifiedLines(data.identified, timeZone);
    case 'dossier.stamped':
      return [stampLine(data)];
    case 'invitee.approved':
      return [
        data.readOnly ? 'Approved the documents as a reviewer.' : 'Agreed to sign the documents electronically.',
        ...data.consents.map(({ text, given }) => `${given ? 'Ticked' : 'Left unticked'}: ${quoted(text)}`),
      ];
    default:
      return type === 'invitee.invited' ? [CHANNELS[channel ?? ''] ?? 'By a link that the sender passes on'] : [];
  }
}

/** `waited` says that the invitee's consent came as an event of its own. */
function titleOf({ kind, type, data, identity }: Happening, waited: boolean): string {
  if (identity) return 'Signed in';
  if (kind === 'invitee.approved' && waited) return 'Consent took effect';
  if (kind === 'invitee.consented' && !data.credential) return "Consented, subject to the organization's approval";
  return TITLES[type] ?? type;
}

export function historyRows({ events }: Story, timeZone: string): Cell[][] {
  const names = new Map<string, string>();
  const waiting = new Set<string>();
  return events.map((event) => {
    const { sequence, type, at, inviteeId, reason, message, detail, expiresAt, ip, keyId } = event;
    // Some events name an invitee only by id. They get the name that the invitee had then.
    if (event.data && 'invitees' in event.data) for (const { id, name } of event.data.invitees) names.set(id, name);
    if (inviteeId && event.name) names.set(inviteeId, event.name);
    const who = inviteeId ? names.get(inviteeId) : event.kind === 'dossier.stamped' && event.name;
    if (inviteeId && event.kind === 'invitee.delegated') names.set(inviteeId, event.data.to.name);
    if (inviteeId && type === 'invitee.consented') waiting.add(inviteeId);
    const waited = !!inviteeId && TAKES_UP.includes(type) && waiting.delete(inviteeId);
    return [
      [muted(String(sequence))],
      // With UTC beside it, the hour that a zone has twice in autumn is plain too.
      cell(formatTimestamp(at, timeZone), timeZone !== 'UTC' && muted(`${at.slice(0, 10)} ${at.slice(11, 19)} UTC`)),
      cell(strong(titleOf(event, waited)), who),
      cell(
        ...particularsOf(event, timeZone),
        ...particularsOfProof(event, timeZone),
        detail,
        reason && `Reason: ${quoted(reason)}`,
        message && `Message: ${quoted(message)}`,
        expiresAt && `Deadline: ${formatTimestamp(expiresAt, timeZone)}`,
        ip && `IP address ${ip}`,
        event.userAgent && muted(`Browser: ${quoted(event.userAgent)}`),
        keyId && muted(`API key ${keyId}`),
        event.impersonation &&
          muted(`By the platform ${event.impersonation.platformId}, for ${event.impersonation.user}`),
      ),
    ];
  });
}
