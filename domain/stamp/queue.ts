/** Stamps take their turn while no signer can: so a stamp and a signature never build on the same file. */
import type { Dossier } from '../dossier/state.js';
import { allSigned } from '../dossier/turn.js';
import { goesOn, type Stamp, stampsLeft } from './state.js';

export function nextStamp(dossier: Dossier): Stamp | undefined {
  if (dossier.state !== 'pending') return undefined;
  const { round } = dossier;
  return stampsLeft(round, 'before')[0] ?? (allSigned(dossier) ? stampsLeft(round, 'after')[0] : undefined);
}

/** Nothing follows it on this file, so the archive timestamp comes with it. */
export function isLastStamp({ round, invitees }: Dossier, stamp: Stamp, fileId: string): boolean {
  if (stamp.when === 'before' && invitees.some(({ readOnly }) => !readOnly)) return false;
  const left = [...stampsLeft(round, 'before'), ...stampsLeft(round, 'after')];
  return left.findLast((other) => goesOn(other, fileId))?.id === stamp.id;
}
