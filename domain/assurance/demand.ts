/** What is asked of an invitee, held against what their session has passed. */
import type { Identity } from '../identity/provider.js';
import type { Session } from '../one-time-code.js';
import { type Demand, isCode, type Method, type Rated, ratedCode, ratedProvider } from './methods.js';

export type Proofs = Pick<Session, 'methods' | 'passedAt' | 'identities'>;

/** A named method, or `level`: any that reaches it. */
export type Step = Method | 'level';

export const ratedIdentity = ({ providerId: id, level }: Identity): Rated => ratedProvider({ id, level });

export const passedIn = (proofs: Proofs | null): Rated[] => [
  ...(proofs?.methods ?? []).map(ratedCode),
  ...(proofs?.identities ?? []).map(ratedIdentity),
];

export const levelOf = (passed: Rated[]): number => Math.max(0, ...passed.map(({ level }) => level));

export function nextStep({ authenticationMethods, assuranceLevel }: Demand, passed: Rated[]): Step | undefined {
  const named = authenticationMethods.find((wanted) => !passed.some(({ method }) => method === wanted));
  return named ?? (levelOf(passed) < (assuranceLevel ?? 0) ? 'level' : undefined);
}

/** With a session that is complete, a method starts a new one. */
export const stepToTake = (demand: Demand, passed: Rated[]): Step | undefined =>
  nextStep(demand, passed) ?? nextStep(demand, []);

export const fitsStep = ({ assuranceLevel }: Demand, step: Step | undefined, { method, level }: Rated): boolean =>
  step === 'level' ? assuranceLevel !== undefined && level >= assuranceLevel : step === method;

/** Whether passing it does anything towards the demand. */
export const counts = (demand: Demand, rated: Rated): boolean =>
  demand.authenticationMethods.includes(rated.method) || fitsStep(demand, 'level', rated);

export const asksOnlyCodes = ({ authenticationMethods, assuranceLevel }: Demand): boolean =>
  assuranceLevel === undefined && authenticationMethods.every(isCode);

/** The one that names the signer: of the highest level, and of those the latest. */
export const strongest = (identities: Identity[] = []): Identity | undefined =>
  identities.toSorted((a, b) => a.level - b.level).at(-1);

/** One for each provider that is named, and the strongest of the rest. */
export function identitiesFor({ authenticationMethods }: Demand, all: Identity[]): Identity[] {
  const latest = all.filter((one) => one === all.findLast(({ providerId }) => providerId === one.providerId));
  const isNamed = (one: Identity): boolean => authenticationMethods.includes(ratedIdentity(one).method);
  const other = strongest(latest.filter((one) => !isNamed(one)));
  return latest.filter((one) => isNamed(one) || one === other);
}
