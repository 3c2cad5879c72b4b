import { setTimeout as pause } from 'node:timers/promises';
import { isLookingUp } from '../../domain/dossier/identification.js';
import type { Dossier } from '../../domain/dossier/state.js';
import { nextStamp } from '../../domain/stamp/queue.js';
import type { Context } from '../context.js';
import { findDossier } from './submit.js';

const PATIENCE_MS = 5000;

function isGettingReady(dossier: Dossier): boolean {
  const stamp = nextStamp(dossier);
  return isLookingUp(dossier) || (stamp?.when === 'before' && stamp.setback === null);
}

/** A stamp before the signers and a look-up take a moment, and a caller may send a signer to their link at once. */
export async function whenReady(context: Context, sent: Dossier): Promise<Dossier> {
  const deadline = Date.now() + PATIENCE_MS;
  let dossier = sent;
  while (isGettingReady(dossier) && Date.now() < deadline) {
    await pause(100);
    dossier = await findDossier(context, dossier);
  }
  return dossier;
}
