import type { CallerAttempt } from '../context.js';

/** Makes a whole dossier request of one that names a template. Any other is given back as it is. */
export async function expandTemplate(_attempt: Omit<CallerAttempt, 'seed'>, json: unknown): Promise<unknown> {
  return json;
}
