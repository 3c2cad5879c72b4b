/** Checks the events that came in a ZIP. */
import { z } from 'zod';
import { type ChainedEvent, extendChain } from '../event-chain.js';
import { eventAnswer } from '../schemas.js';
import type { Sealed } from './sealed.js';

const whole = eventAnswer.omit({ erased: true }).shape;
const chain = z.array(z.strictObject({ ...whole, at: z.string(), data: z.looseObject({}) })).min(1);

const countStrings = (json: string): number => json.replaceAll(/\\./g, '').replaceAll(/[^"]+/g, '').length / 2;

/** Null unless it is a list of events that every reader reads alike. */
export function parseEvents(json: string): ChainedEvent[] | null {
  try {
    const events: unknown = JSON.parse(json);
    // Of a key that stands twice, a person sees the first and the parser keeps the last.
    const isPlain = countStrings(JSON.stringify(events)) === countStrings(json);
    return isPlain && chain.safeParse(events).success ? (events as ChainedEvent[]) : null;
  } catch {
    return null;
  }
}

/** Why these are not the events that were sealed, if they are not. */
export function chainProblem(events: ChainedEvent[], { dossierId, head }: Sealed): string | undefined {
  const expected = extendChain(dossierId, null, events);
  const broken = events.findIndex(({ sequence, dataHash, hash }, index) => {
    const right = expected[index];
    return sequence !== right?.sequence || dataHash !== right.dataHash || hash !== right.hash;
  });
  if (broken !== -1) return `The chain breaks at event ${broken + 1}: it was changed, moved or removed.`;
  const last = events[head.sequence - 1];
  if (!last) return `The report seals ${head.sequence} events, and only ${events.length} are there.`;
  if (last.hash !== head.hash) return 'The chain was rewritten: its head is not the one that the report seals.';
  return undefined;
}
