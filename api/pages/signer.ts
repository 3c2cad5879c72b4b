import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { Wording } from '../../domain/wording/index.js';
import { signingPage } from './signing.js';
import { cardPage, statusCard } from './status.js';

/** What a signer's link shows: the documents when it is their turn, and otherwise where things stand. */
export function signerPage(wording: Wording, view: SignerView): string {
  if (view.status === 'open') return signingPage(wording, view);
  return cardPage(wording, statusCard(wording, view, view.status), view);
}
