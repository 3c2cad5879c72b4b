/** The ways in which a key comes to be, and gets its certificates. */
import { randomBytes } from 'node:crypto';
import type { z } from 'zod';
import { chainOf, signerOf, storeOf } from '../../backends/keys/enrolled-seal.js';
import type { KeySpec } from '../../backends/keys/key-store.js';
import { handleToAdopt, NoSuchKey } from '../../backends/keys/pkcs11.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { unproven } from '../../domain/one-time-code.js';
import { sha256 } from '../../domain/sha256.js';
import type { GuardsRequest, KeyAlgorithm, newKeyRequest, renewalRequest } from '../../domain/trust/key-schemas.js';
import {
  assertLive,
  type Certified,
  type EnrolledKey,
  finalize,
  type NamePart,
  openRequest,
  type OwnStore,
  type Requested,
  wrongState,
} from '../../domain/trust/key.js';
import type { StoredKey } from '../../prisma/trust/enrolled-keys.js';
import { assertSigned } from '../../trust/algorithms.js';
import type { Credential } from '../../trust/index.js';
import { leafOf, parseCertificate } from '../../trust/x509/certificate.js';
import { createCsr } from '../../trust/x509/csr.js';
import { encodeSubject } from '../../trust/x509/names.js';
import type { CallerAttempt } from '../context.js';
import { algorithmOf, base64, chainFor, factsOf, publicKeyHashOf, subjectOf } from './certificates.js';
import { guardsOf } from './guards.js';
import { assertFitToSign, assertMaySetSeal, changeKey, destroyPair } from './keys.js';

interface Naming {
  name: string;
  guards?: GuardsRequest | undefined;
}

const SPECS: Record<KeyAlgorithm, KeySpec> = {
  'RSA-2048': { type: 'rsa', bits: 2048 },
  'RSA-3072': { type: 'rsa', bits: 3072 },
  'RSA-4096': { type: 'rsa', bits: 4096 },
  'P-256': { type: 'ec', curve: 'P-256' },
  'P-384': { type: 'ec', curve: 'P-384' },
  'P-521': { type: 'ec', curve: 'P-521' },
};

async function newKey(call: CallerAttempt, { name, guards }: Naming): Promise<EnrolledKey> {
  return {
    version: 1,
    id: derivedId(call.seed, 'key'),
    organizationId: call.who.organization.id,
    name,
    enabled: true,
    isSeal: false,
    current: null,
    request: null,
    discarded: [],
    guards: await guardsOf(call, guards),
    wrongPins: 0,
    ...unproven,
    codeProblem: null,
    createdAt: new Date().toISOString(),
    deletedAt: null,
  };
}

function assertHasHsm({ keyStores }: CallerAttempt, path: string): void {
  if (!keyStores.pkcs11) throw invalid([{ path, message: 'This service has no HSM. Ask the operator to set one up.' }]);
}

/** Makes a pair and its CSR, and has `keep` record them. A pair that is not kept is destroyed. */
async function withNewPair(
  call: CallerAttempt,
  { store, algorithm, subject }: { store: OwnStore; algorithm: KeyAlgorithm; subject: NamePart[] },
  keep: (request: Requested) => Promise<StoredKey>,
): Promise<StoredKey> {
  if (store === 'pkcs11') assertHasHsm(call, 'store');
  // A name that will not do is refused before a key is made for it.
  encodeSubject(subject);
  const keyStore = storeOf(call.keyStores, { store });
  const { handle, publicKey } = await keyStore.generate(SPECS[algorithm]);
  const pair = { store, handle: base64(handle), publicKeyHash: sha256(publicKey) };
  const signer = keyStore.signerOf(handle, []);
  const csr = await createCsr({ subject, publicKey, sign: (data, how) => signer.sign(data, how) }).catch(
    async (error: unknown) => {
      await destroyPair(call, pair);
      throw error;
    },
  );
  const [id, createdAt] = [derivedId(call.seed, 'request'), new Date().toISOString()];
  const request = { ...pair, id, publicKey: base64(publicKey), csr: base64(csr), subject, createdAt };
  const key = await keep(request).catch(async (error: unknown) => {
    // After anything but a refusal, the record may have taken it.
    if (error instanceof Refusal) await destroyPair(call, pair);
    throw error;
  });
  // A repeat of the request was first.
  if (key.request?.handle !== pair.handle) await destroyPair(call, pair);
  return key;
}

export async function createKey(call: CallerAttempt, terms: z.infer<typeof newKeyRequest>): Promise<StoredKey> {
  const key = await newKey(call, terms);
  return withNewPair(call, terms, (request) => call.records.enrolledKeys.create({ ...key, request }));
}

export async function renewKey(call: CallerAttempt, terms: z.infer<typeof renewalRequest>): Promise<StoredKey> {
  const key = await call.records.enrolledKeys.withThumbprint(call.who.organization.id, terms.thumbprint);
  if (!key?.current) {
    throw new Refusal('not_found', 'No key signs with that certificate. GET /trust/v1/keys shows their thumbprints.');
  }
  if (key.current.store === 'csc') throw wrongState("A provider's credential is renewed at the provider.");
  const certificate = leafOf(chainOf(key.current));
  const { store = key.current.store, algorithm = algorithmOf(certificate), subject = subjectOf(certificate) } = terms;
  return withNewPair(call, { store, algorithm, subject }, (request) =>
    call.records.enrolledKeys.change(key, (latest) => {
      if (latest.request?.id !== request.id) openRequest(latest, request);
    }),
  );
}

export async function finalizeKey(call: CallerAttempt, key: EnrolledKey, sent: Uint8Array[]): Promise<StoredKey> {
  assertLive(key);
  if (key.current?.store === 'csc') throw wrongState("A provider's credential gets its certificate from the provider.");
  const hashes = [key.request, key.current].flatMap((pair) => pair?.publicKeyHash ?? []);
  const chain = chainFor(hashes, sent);
  await assertFitToSign(call, chain);
  return changeKey(call, key, (latest) => {
    if (latest.isSeal) assertMaySetSeal(call);
    finalize(latest, factsOf(chain), new Date().toISOString());
  });
}

export async function certifyKey(call: CallerAttempt, key: EnrolledKey): Promise<StoredKey> {
  assertLive(key);
  if (!key.request) throw wrongState('This key has no CSR. Renew it first.');
  if (key.isSeal) assertMaySetSeal(call);
  const { publicKey, subject } = key.request;
  const chain = await call.keys.certify(call.who.organization, {
    publicKey: Buffer.from(publicKey, 'base64'),
    // Like another `O`, it would name a legal entity, and nobody has checked it.
    subject: subject.filter(({ attribute }) => !/^(organizationIdentifier|2\.5\.4\.97)$/i.test(attribute)),
  });
  return finalizeKey(call, key, chain);
}

export async function enrolCertified(call: CallerAttempt, naming: Naming, current: Certified): Promise<StoredKey> {
  await assertFitToSign(call, chainOf(current));
  return call.records.enrolledKeys.create({ ...(await newKey(call, naming)), current });
}

export const importKey = (call: CallerAttempt, naming: Naming, { privateKey, chain }: Credential): Promise<StoredKey> =>
  enrolCertified(call, naming, { store: 'local', handle: base64(privateKey), ...factsOf(chain) });

/** The key proves that it is the certificate's by signing a random text. */
export async function adoptKey(
  call: CallerAttempt,
  terms: Naming & { label: string },
  sent: Uint8Array[],
): Promise<StoredKey> {
  assertHasHsm(call, 'label');
  const ends = sent.filter((der) => !parseCertificate(der).x509.ca);
  const chain = chainFor([...ends, ...sent].map(publicKeyHashOf), sent);
  const handle = base64(handleToAdopt(call.who.organization.id, terms.label));
  const current: Certified = { store: 'pkcs11', handle, ...factsOf(chain) };
  const challenge = randomBytes(32);
  const signature = await signerOf(call.keyStores, current)
    .sign(challenge)
    .catch((error: unknown) => {
      throw error instanceof NoSuchKey ? new Refusal('not_found', error.message) : error;
    });
  try {
    assertSigned(chain, challenge, signature, {});
  } catch {
    throw new Refusal('certificate_unsuitable', "The certificate is not that of the HSM's key. Send the key's own.");
  }
  return enrolCertified(call, terms, current);
}
