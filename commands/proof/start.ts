import { randomBytes } from 'node:crypto';
import { derivedId } from '../../domain/derived-id.js';
import type { CommitResult, Subject } from '../../domain/lifecycle.js';
import { open } from '../../domain/proof/rules.js';
import type { Proof } from '../../domain/proof/state.js';
import type { StoredFile } from '../../domain/stored-file.js';
import { wakeSignal } from '../../workflows/messages.js';
import { PROOF_WORKFLOW, proofStart } from '../../workflows/proof/messages.js';
import type { Context } from '../context.js';

/** Once the row is there nothing is lost: the watch on overdue records makes up for a signal that is. */
export async function startProof(
  { records, temporal, taskQueue, log }: Context,
  terms: Pick<Proof, 'id' | 'organizationId' | 'hash' | 'subjectId'>,
): Promise<void> {
  const proof = open({ ...terms, nonce: randomBytes(16).toString('hex') }, new Date().toISOString());
  if (!(await records.proofs.create(proof))) return;
  const options = { ...proofStart(proof, taskQueue), signal: wakeSignal };
  void temporal
    .withDeadline(Date.now() + 10_000, () => temporal.workflow.signalWithStart(PROOF_WORKFLOW, options))
    .catch((error: unknown) => log.warn({ err: error }, 'Could not start a proof. It is started once overdue'));
}

/** Call it after each commit. Where there are calendars, each finished file of the record gets one proof. */
export async function proveFinished<State extends Subject>(
  context: Context,
  written: State,
  result: CommitResult<State>,
  filesOf: (state: State) => StoredFile[],
): Promise<void> {
  const state = result.outcome === 'recorded' ? written : result.stored;
  if (!state || context.calendars.urls.length === 0) return;
  for (const file of filesOf(state)) {
    const { hash } = file.signed ?? file;
    const { id: subjectId, organizationId } = state;
    await startProof(context, { id: derivedId(subjectId, `proof/${hash}`), organizationId, subjectId, hash });
  }
}
