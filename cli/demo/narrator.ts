import { setTimeout as sleep } from 'node:timers/promises';
import type { Mailbox } from '../mailbox/server.js';
import type { Party } from '../sample/parties.js';

/** A file that a story leaves. */
export type Result = [name: string, content: Buffer | string, meaning: string];

export type Narrator = ReturnType<typeof narratorOf>;

const PATIENCE_MS = 60_000;

async function waitFor<Found>(
  what: string,
  signal: AbortSignal,
  look: () => Promise<Found | undefined> | Found | undefined,
) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(100, undefined, { signal })) {
    const found = await look();
    if (found !== undefined) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

export function narratorOf(mailbox: Mailbox, signal: AbortSignal) {
  let step = 0;
  const tell = (what: string) => console.log(`\n${++step}. ${what}`);
  const note = (detail: string) => console.log(`   ${detail}`);

  const read = new Set<string>();
  const linkMailedTo = (party: Party) =>
    waitFor(`mail to ${party.email}`, signal, () => {
      for (const { id, text, subject } of mailbox.messages(party.email)) {
        const link = /http\S+\/s\/[\w.~-]*[\w-]/.exec(text)?.[0];
        if (!link || read.has(id)) continue;
        read.add(id);
        note(`Mail to ${party.email}: ${subject}`);
        return link;
      }
      return undefined;
    });

  const until = (what: string, holds: () => Promise<boolean>) =>
    waitFor(what, signal, async () => (await holds()) || undefined);

  return { tell, note, linkMailedTo, until };
}
