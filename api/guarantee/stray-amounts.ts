/** Elsewhere an unknown property is ignored. Here that would take more off a guarantee than was meant. */
import type { z } from 'zod';
import { invalid } from '../../domain/errors.js';
import { amendable, type AskRequest } from '../../domain/guarantee/requests.js';
import type { ActionKind } from '../../domain/guarantee/state.js';
import { readInput } from '../http/read-input.js';

/** A release with no amount is a full one, so nothing in it may be ignored: it could be the amount. */
export function refuseStrays(kind: ActionKind, schema: z.ZodType<AskRequest>, json: unknown): unknown {
  if (kind !== 'release') return json;
  const strays = (Object(json) as Record<string, unknown>).amount === '' ? ['amount'] : [];
  const { amount, releaseType } = readInput(schema, json, strays);
  if (amount || releaseType === 'PARTIAL' || strays.length === 0) return json;
  const message =
    'Is not understood. Send amount: {currency, amount} to release a part, or leave this out to release all.';
  throw invalid(strays.map((path) => ({ path, message })));
}

/** With no `amount`, an issue pays or releases all that was asked. So one under another name must not be ignored. */
export function refuseStrayAmount(kind: ActionKind, json: unknown): unknown {
  const given = Object(json) as Record<string, unknown>;
  if (kind === 'amendment' || given.amount) return json;
  const isStray = ([name, value]: [string, unknown]): boolean =>
    value !== null && !(name in amendable) && /amount":/i.test(JSON.stringify({ [name]: value }));
  const [path] = Object.entries(given).find(isStray) ?? [];
  if (path === undefined) return json;
  throw invalid([
    { path, message: 'Send it as amount: {currency, amount}, or leave it out to grant all that is asked.' },
  ]);
}
