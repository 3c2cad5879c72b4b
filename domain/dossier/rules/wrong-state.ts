import { Refusal } from '../../errors.js';
import type { Dossier } from '../state.js';

export const wrongState = ({ state }: Dossier, rule: string): Refusal =>
  new Refusal('wrong_state', `The dossier is ${state === 'draft' ? 'a draft' : state}. ${rule}`);
