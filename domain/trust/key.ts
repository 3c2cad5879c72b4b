/** An enrolled key. Its id, name, guards and uses stay while its key pairs and certificates come and go. */
import { Refusal } from '../errors.js';
import type { Problem } from '../lifecycle.js';
import type { AuthenticationMethod, CodeHolder } from '../one-time-code.js';
import type { Instant } from '../time.js';

export const ownStores = ['local', 'pkcs11'] as const;
export type OwnStore = (typeof ownStores)[number];

/** Bytes are in base64 throughout. */
export interface Pair {
  store: OwnStore | 'csc';
  /** What its store finds it by. */
  handle: string;
  /** The SHA-256 of its SubjectPublicKeyInfo. */
  publicKeyHash: string;
}

export interface Certified extends Pair {
  chain: string[];
  /** Of its certificate: SHA-256, and SHA-1 as Windows shows it. */
  thumbprints: [string, string];
  notAfter: Instant;
}

export interface NamePart {
  attribute: string;
  value: string;
}

/** A pair that waits for its certificate. */
export interface Requested extends Pair {
  /** A repeat of the request that made it has the same. */
  id: string;
  publicKey: string;
  csr: string;
  subject: NamePart[];
  createdAt: Instant;
}

export interface Guards {
  pinHash: string | null;
  reason: boolean;
  code: { method: AuthenticationMethod; address: string; locale: string | null } | null;
}

export interface EnrolledKey extends CodeHolder {
  version: 1;
  id: string;
  organizationId: string;
  name: string;
  enabled: boolean;
  isSeal: boolean;
  current: Certified | null;
  request: Requested | null;
  /** Pairs that sign no more, until their store has destroyed them. */
  discarded: (Pair & { since: Instant })[];
  guards: Guards;
  /** In a row. */
  wrongPins: number;
  /** Of the last PIN that its provider has turned down. */
  refusedPinHash?: string | undefined;
  /** Why the code that is out has not been sent. */
  codeProblem: Problem | null;
  createdAt: Instant;
  deletedAt: Instant | null;
}

export const wrongState = (message: string): Refusal => new Refusal('wrong_state', message);

export const isGuarded = ({ pinHash, reason, code }: Guards): boolean => pinHash !== null || reason || code !== null;

export function assertLive({ name, deletedAt }: EnrolledKey): void {
  if (deletedAt) throw wrongState(`The key "${name}" has been deleted. Use another.`);
}

/** The pair that signs now. */
export function signingPair(key: EnrolledKey): Certified {
  assertLive(key);
  if (!key.enabled) throw wrongState(`The key "${key.name}" is disabled. Enable it, or use another.`);
  if (!key.current) throw wrongState(`The key "${key.name}" has no certificate yet. Finalize it first.`);
  return key.current;
}

/** Dossiers are signed with nobody at hand, so every change must leave a seal able to sign by itself. */
export function assertFitForSeal({ name, enabled, current, guards, deletedAt }: EnrolledKey): void {
  const fault = [
    deletedAt && 'deleted',
    !enabled && 'disabled',
    !current && 'without a certificate',
    current?.store === 'csc' && "a provider's credential",
    isGuarded(guards) && 'guarded by a PIN, a reason or a code',
  ].find(Boolean);
  if (fault) throw wrongState(`The key "${name}" cannot be both the seal and ${fault}. Make another key the seal.`);
}

function discard(key: EnrolledKey, pair: Pair | null, since: Instant): void {
  if (pair) key.discarded.push({ store: pair.store, handle: pair.handle, publicKeyHash: pair.publicKeyHash, since });
}

/** A request that is open stays, since its CSR may be with an issuer. */
export function openRequest(key: EnrolledKey, request: Requested): void {
  assertLive(key);
  if (key.request) throw wrongState('This key has a CSR already. Finalize it, or withdraw it first.');
  key.request = request;
}

export function withdrawRequest(key: EnrolledKey, now: Instant): void {
  assertLive(key);
  if (!key.current) throw wrongState('This key has nothing but its CSR. Delete the key instead.');
  discard(key, key.request, now);
  key.request = null;
}

/** Takes a certificate for the pair that waits, or a new one for the pair that signs. */
export function finalize(key: EnrolledKey, certificate: Omit<Certified, 'store' | 'handle'>, now: Instant): void {
  assertLive(key);
  const pair = [key.request, key.current].find((one) => one?.publicKeyHash === certificate.publicKeyHash);
  if (!pair) throw notItsCertificate();
  if (pair === key.request) {
    discard(key, key.current, now);
    key.request = null;
  }
  key.current = { ...certificate, store: pair.store, handle: pair.handle };
}

export const notItsCertificate = (): Refusal =>
  new Refusal('certificate_unsuitable', "The certificate is for another key. Send the one issued for this key's CSR.");

export function remove(key: EnrolledKey, now: Instant): void {
  discard(key, key.request, now);
  discard(key, key.current, now);
  Object.assign(key, { request: null, current: null, code: null, session: null, deletedAt: key.deletedAt ?? now });
}
