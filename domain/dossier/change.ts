import type { Json, NewEvent } from '../lifecycle.js';
import type { Instant } from '../time.js';
import { addressOf, type Channel, type Dossier, type Invitee, type Message, type Topic } from './state.js';

/** A decision in the making: the rules change `dossier`, which is a copy, and note what happened. */
export class Change {
  readonly events: NewEvent[] = [];
  private readonly told = new Set<string>();

  constructor(
    readonly dossier: Dossier,
    readonly now: Instant,
  ) {}

  record(type: string, data: Record<string, Json> = {}): void {
    this.events.push({ type, at: this.now, data: { round: this.dossier.round.number, ...data } });
  }

  recordFor(invitee: Invitee, type: string, data: Record<string, Json> = {}): void {
    this.record(type, { inviteeId: invitee.id, name: invitee.name, email: invitee.email, ...data });
  }

  tellInvitee(invitee: Invitee, channel: Channel, topic: Topic): void {
    const { id, name, locale } = invitee;
    const address = addressOf(invitee, channel);
    if (address !== null) this.post(channel, { name, address, locale, inviteeId: id }, topic);
  }

  tellOwners(topic: Topic): void {
    for (const { name, email, cc } of this.dossier.owners) {
      if (cc && topic.kind !== 'completed') continue;
      this.post('email', { name, address: email, locale: this.dossier.locale, inviteeId: null }, topic);
    }
  }

  /** An address hears a piece of news once, in however many roles it stands. Links are one for each invitee. */
  private post(channel: Channel, to: Message['to'], topic: Topic): void {
    // Invites and reminders are turned off where they are planned, so that one that is asked for always goes.
    const isAskedFor = topic.kind === 'invite' || topic.kind === 'reminder' || topic.kind === 'code';
    if (!isAskedFor && this.dossier.silenced.some((kind) => kind === topic.kind)) return;
    const news = JSON.stringify([to.address.toLowerCase(), topic.kind === 'completed' ? topic.kind : topic]);
    if (this.told.has(news)) return;
    this.told.add(news);
    const id = `${this.dossier.id}.${this.dossier.revision + 1}.${this.told.size}`;
    this.dossier.outbox.push({ id, channel, to, topic, setback: null });
  }
}
