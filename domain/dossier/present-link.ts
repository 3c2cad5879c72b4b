import { formatDate, type Instant } from '../time.js';
import { type Field, fieldsOf } from './layout.js';
import { linkStatus } from './link.js';
import type { SignerView } from './signer-view.js';
import type { Dossier } from './state.js';
import { hasApproved } from './turn.js';
import { initialsOf } from './values.js';

export interface LinkContext {
  dossier: Dossier;
  inviteId: string;
  inviteeId: string;
  organizationName: string;
  layout: Field[];
  files: SignerView['files'];
}

export function presentLink(context: LinkContext, now: Instant): SignerView {
  const { dossier, inviteId, inviteeId } = context;
  const status = linkStatus(dossier, inviteId, now);
  const invite = dossier.invites.find(({ id }) => id === inviteId);
  // A withdrawn link may be in the wrong hands, so it tells nothing of the people.
  const known = status !== 'revoked';
  const invitee = known ? dossier.invitees.find(({ id }) => id === inviteeId) : undefined;
  const locale = invitee?.locale ?? dossier.locale;
  return {
    status,
    name: dossier.name,
    organization: { name: context.organizationName },
    message: status === 'open' ? (invite?.message ?? dossier.message) : null,
    locale,
    timeZone: dossier.timeZone,
    expiresAt: invite?.expiresAt ?? dossier.expiresAt,
    today: formatDate(now, locale, dossier.timeZone),
    invitee: {
      id: inviteeId,
      name: invitee?.name ?? '',
      initials: initialsOf(invitee?.name ?? ''),
      readOnly: invitee?.readOnly ?? false,
      state: invitee?.answer?.state ?? null,
      stateChanged: invitee?.answer?.at ?? null,
      redirectUrl: invitee?.redirectUrl ?? null,
    },
    progress: known
      ? { done: dossier.invitees.filter(hasApproved).length, total: dossier.invitees.length }
      : { done: 0, total: 0 },
    files: context.files,
    fields: (status === 'open' ? fieldsOf(context.layout, inviteeId) : []).map(({ id, request, boxes }) => ({
      id,
      type: request.type,
      file: request.file,
      label: request.label ?? null,
      required: request.type !== 'text' || request.required,
      defaultValue: request.defaultValue ?? null,
      maxLength: request.maxLength,
      boxes,
    })),
  };
}
