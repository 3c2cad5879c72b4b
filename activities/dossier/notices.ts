import type { Context } from '../../commands/context.js';
import { bindingOf } from '../../domain/dossier/rules/codes.js';
import { type Dossier, type Message, sameAddress } from '../../domain/dossier/state.js';
import { inviteeOf } from '../../domain/dossier/turn.js';
import { limits } from '../../domain/limits.js';
import type { Organization } from '../../domain/organization/schemas.js';
import type { Purpose } from '../../prisma/links.js';
import type { Notice } from '../mail/index.js';

/** Adds what the workflow must not hold: links and codes. */
export async function noticeOf(
  { records, publicUrl }: Context,
  dossier: Dossier,
  organization: Organization,
  { to, topic }: Message,
  attached: boolean,
): Promise<Notice> {
  const heading = { to, organization: organization.name, dossier: dossier.name, timeZone: dossier.timeZone };
  const linkOf = async (purpose: Purpose, id: string): Promise<string> =>
    publicUrl + (await records.links.pathOf(dossier, purpose, id));

  switch (topic.kind) {
    case 'code': {
      const invitee = dossier.invitees.find(({ id }) => id === to.inviteeId);
      const code = await records.oneTimeCodes.digitsOf(topic.codeId, bindingOf(dossier, to.inviteeId ?? ''));
      const others = (invitee?.code?.covers.length ?? 1) - 1;
      return { ...heading, kind: topic.kind, code, minutes: limits.codeSeconds / 60, others };
    }
    case 'completed': {
      const owner = dossier.owners.find(({ email }) => sameAddress(email, to.address));
      if (topic.inviteId !== null && (attached || !owner)) {
        return { ...heading, kind: topic.kind, attached, link: await linkOf('invite', topic.inviteId) };
      }
      return {
        ...heading,
        kind: topic.kind,
        attached,
        link: owner && !attached ? await linkOf('copy', owner.id) : null,
      };
    }
    case 'invite':
    case 'reminder': {
      const invite = dossier.invites.find(({ id }) => id === topic.inviteId);
      if (!invite) throw new Error(`Invite ${topic.inviteId} is not on record`);
      const { readOnly, delegatedBy } = inviteeOf(dossier, invite);
      return {
        ...heading,
        kind: topic.kind,
        link: await linkOf('invite', invite.id),
        readOnly,
        delegatedBy: delegatedBy?.name ?? null,
        message: invite.message ?? dossier.message,
        expiresAt: invite.expiresAt ?? dossier.expiresAt,
        round: dossier.round.number,
      };
    }
    default:
      return { ...heading, ...topic };
  }
}
