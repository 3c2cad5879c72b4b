/** What a receiver is told of a dossier's event. */
import type { Dossier } from '../dossier/state.js';
import type { ChainedEvent } from '../event-chain.js';
import type { Json } from '../lifecycle.js';
import { webhookLimits } from './limits.js';

const bytesOf = (value: Json): number => Buffer.byteLength(JSON.stringify(value));

/** A body that would be too long loses its largest properties, and names them in `omitted`. */
export function dossierBody(
  { id, reference, metadata }: Pick<Dossier, 'id' | 'reference' | 'metadata'>,
  { type, at, sequence, data }: Pick<ChainedEvent, 'type' | 'at' | 'sequence' | 'data'>,
  idName = 'dossierId',
): string {
  const always = { [idName]: id, reference, sequence };
  const kept = new Map(Object.entries<Json>({ ...data, metadata }).filter(([name]) => !(name in always)));
  const omitted: string[] = [];
  const body = (): Json => ({
    type,
    timestamp: at,
    data: { ...always, ...Object.fromEntries(kept), ...(omitted.length > 0 && { omitted }) },
  });
  for (const [name] of [...kept].toSorted(([, a], [, b]) => bytesOf(b) - bytesOf(a))) {
    if (bytesOf(body()) < webhookLimits.bodyBytes) break;
    kept.delete(name);
    omitted.push(name);
  }
  return JSON.stringify(body());
}
