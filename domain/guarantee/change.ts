import type { Json, NewEvent } from '../lifecycle.js';
import type { Instant } from '../time.js';
import { audienceIn, audienceOf } from './audience.js';
import type { Actor } from './commands.js';
import { type Action, type Guarantee, type Party, partyOf, type Role, type Topic } from './state.js';

export type About = Action | 'request' | 'guarantee';

/** A decision in the making: the rules change `guarantee`, which is a copy, and note what happened. */
export class Change {
  readonly events: NewEvent[] = [];
  private messages = 0;
  private hasNews = false;

  constructor(
    readonly guarantee: Guarantee,
    readonly now: Instant,
    /** Unset for what time brings about. */
    public by?: Actor,
  ) {}

  /** An event names who is to hear of it, and the notifications are made from that. So no change can lack one. */
  record(about: About, what: string, data: Record<string, Json> = {}, only?: Role[]): void {
    const { guarantee } = this;
    const type = `${typeof about === 'string' ? about : about.ask.kind}.${what}`;
    const hearing = audienceOf(guarantee, about).filter((role) => only?.includes(role) ?? true);
    const audience = Object.fromEntries(hearing.map((role) => [role, partyOf(guarantee, role).uuid]));
    for (const role of hearing) guarantee.heardAt[role] = this.now;
    const requestId = typeof about === 'string' ? null : about.id;
    this.events.push({ type, at: this.now, data: { requestId, audience, by: evidenceOf(this.by), ...data } });
    // One message for one change, and none for what the beneficiary has just done.
    if (hearing.includes('beneficiary') && this.by?.role !== 'beneficiary' && !this.hasNews) {
      this.tellBeneficiary({ kind: 'news', event: type });
    }
  }

  hasTold(role: Role): boolean {
    return this.events.some((event) => role in audienceIn(event));
  }

  /** A registered beneficiary has an inbox. One who is not is mailed. */
  tellBeneficiary(topic: Topic): void {
    const { link, terms } = this.guarantee;
    if (link) this.mail(terms.beneficiary, link.id, topic);
    this.hasNews ||= link !== null;
  }

  mail({ name, email, locale }: Party, linkId: string | null, topic: Topic): void {
    if (email === null) return;
    const id = `${this.guarantee.id}.${this.guarantee.revision + 1}.${++this.messages}`;
    this.guarantee.outbox.push({
      id,
      channel: 'email',
      to: { name, address: email, locale },
      linkId,
      topic,
      setback: null,
    });
  }
}

function evidenceOf(by: Actor | undefined): Json {
  if (!by) return null;
  return 'keyId' in by ? { role: by.role, keyId: by.keyId } : { role: by.role, ip: by.ip, userAgent: by.userAgent };
}
