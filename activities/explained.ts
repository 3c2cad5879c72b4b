import { ApplicationFailure } from '@temporalio/activity';
import { Refusal } from '../domain/errors.js';
import { KNOWN_FAILURE } from '../domain/lifecycle.js';
import { TrustError } from '../trust/index.js';

/** Lets a refusal of a key or a file through to `problems`, where the caller can read its cause. */
export async function explained<T>(what: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof TrustError || error instanceof Refusal)) throw error;
    const failure = { code: error.code, detail: `${what} ${error.message}` };
    throw ApplicationFailure.create({ type: KNOWN_FAILURE, message: failure.detail, details: [failure] });
  }
}
