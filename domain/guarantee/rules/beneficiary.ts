/** The beneficiary's access: when it begins, to whom it passes, and the link of one who is not registered. */
import { Refusal } from '../../errors.js';
import {
  assertNotBlocked,
  codeRequired,
  isBlocked,
  judgeTry,
  passedBy,
  startCode,
  unproven,
} from '../../one-time-code.js';
import { settleDelivery } from '../../outbox.js';
import type { Instant } from '../../time.js';
import type { Change } from '../change.js';
import type { CommandOf, LinkActor } from '../commands.js';
import type { Guarantee, Link, Party } from '../state.js';
import { assertRole, wrongStatus } from './requests.js';

export function makeAvailable(change: Change, linkId: string): void {
  const { guarantee } = change;
  guarantee.link = guarantee.terms.beneficiary.registered ? null : { id: linkId, ...unproven };
  guarantee.bounce = null;
  change.tellBeneficiary({ kind: 'available' });
}

export function deliver(change: Change, { by, seed }: CommandOf<'deliver'>): void {
  const { guarantee } = change;
  assertRole(by, 'applicant');
  if (guarantee.delivered && guarantee.issuedAt !== null) return;
  if (guarantee.status !== 'ISSUED')
    throw wrongStatus('guarantee', guarantee.status, 'Only one in force can be made available.');
  guarantee.delivered = true;
  makeAvailable(change, seed);
  change.record('guarantee', 'delivered');
}

export function reassign(change: Change, to: Party, linkId: string): void {
  const { guarantee } = change;
  const from = guarantee.terms.beneficiary;
  const passesOn = from.uuid !== to.uuid && guarantee.delivered;
  // Its last word to a beneficiary who can read it no more.
  if (passesOn && from.registered) change.record('guarantee', 'passedOn', {}, ['beneficiary']);
  guarantee.terms.beneficiary = to;
  if (!passesOn) return;
  // The old link is dead, and what was waiting to go out on it must not offer it.
  guarantee.outbox = guarantee.outbox.filter(({ linkId: sentOn }) => sentOn === null);
  if (guarantee.link) change.mail(from, null, { kind: 'news', event: 'guarantee.reassigned' });
  makeAvailable(change, linkId);
  change.record('guarantee', 'reassigned');
}

/** The link, unless the guarantee has passed to someone else or the link is blocked. */
export function linkOf({ link }: Guarantee, { linkId }: Pick<LinkActor, 'linkId'>): Link {
  if (link?.id !== linkId) throw new Refusal('link_revoked', 'This guarantee has passed to another beneficiary.');
  assertNotBlocked(link);
  return link;
}

export function admit(guarantee: Guarantee, by: Pick<LinkActor, 'linkId' | 'session'>, now: Instant): void {
  if (passedBy(linkOf(guarantee, by), by.session, now).length === 0) throw codeRequired();
}

/** What a code is bound to. */
export const bindingOf = ({ id, link, document }: Guarantee): string => [id, link?.id, document?.hash].join('/');

export function sendCode(change: Change, { by, seed }: CommandOf<'sendCode'>): void {
  startCode(linkOf(change.guarantee, by), { id: seed, method: 'otp_email', covers: [] }, change.now);
  change.record('guarantee', 'codeSent', {}, []);
  change.tellBeneficiary({ kind: 'code', codeId: seed });
}

export function tryCode(change: Change, command: CommandOf<'tryCode'>): void {
  const link = linkOf(change.guarantee, command.by);
  judgeTry(link, { ...command, session: command.by.session }, change.now);
  change.record('guarantee', command.isRight ? 'authenticated' : 'codeWrong', {}, []);
  if (isBlocked(link)) change.record('guarantee', 'beneficiaryBlocked', {}, ['applicant', 'guarantor']);
}

export function unblock(change: Change, { by }: CommandOf<'unblock'>): void {
  assertRole(by, 'applicant', 'guarantor');
  const { link } = change.guarantee;
  if (!link || !isBlocked(link)) return;
  link.wrongCodes = 0;
  change.record('guarantee', 'beneficiaryUnblocked');
}

export function delivered(change: Change, { deliveries }: CommandOf<'delivered'>): void {
  const { guarantee, now } = change;
  for (const delivery of deliveries) {
    const settled = settleDelivery(guarantee, delivery, now);
    if (!settled || settled.message.linkId === null) continue;
    const wasKnown = guarantee.bounce !== null;
    guarantee.bounce = settled.bounce;
    if (settled.bounce && !wasKnown)
      change.record('guarantee', 'undeliverable', { detail: settled.bounce.detail }, ['applicant', 'guarantor']);
  }
}

export function dropDeadCodes({ guarantee, now }: Change): void {
  const code = guarantee.link?.code;
  guarantee.outbox = guarantee.outbox.filter(
    ({ topic }) => topic.kind !== 'code' || (code?.id === topic.codeId && now < code.expiresAt),
  );
}
