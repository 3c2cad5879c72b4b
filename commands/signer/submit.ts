import { derivedId } from '../../domain/derived-id.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Command } from '../../domain/signer/commands.js';
import { decide } from '../../domain/signer/decide.js';
import type { Identification } from '../../domain/signer/state.js';
import { IDENTIFICATION_WORKFLOW, identificationStart } from '../../workflows/signer/messages.js';
import type { Attempt } from '../context.js';
import { submitterOf } from '../submit.js';

export const submit = submitterOf<Identification, Command>({
  name: IDENTIFICATION_WORKFLOW,
  decide,
  find: (records, subject) => records.identifications.find(subject),
  start: identificationStart,
});

/** Sends a command to those of a signer's identifications that `concerns` picks. */
export async function submitToEach(
  attempt: Attempt,
  signer: Subject,
  command: Command,
  concerns: (identification: Identification) => boolean = () => true,
): Promise<void> {
  for (const identification of await attempt.records.identifications.ofSigner(signer)) {
    const seed = derivedId(attempt.seed, command.type);
    if (concerns(identification)) await submit({ ...attempt, seed }, identification, command);
  }
}
