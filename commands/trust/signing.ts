/** What comes before and after every signature that a caller asks for: the profile, the key, its guards, its log. */
import { algorithmFor } from '../../backends/keys/csc-credential.js';
import { signerOf } from '../../backends/keys/enrolled-seal.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid } from '../../domain/errors.js';
import { sha256 } from '../../domain/sha256.js';
import { assertReason, assertUnlocked } from '../../domain/trust/guards.js';
import { type EnrolledKey, signingPair } from '../../domain/trust/key.js';
import { allowedBy, type Choices, choose, labelOf, type Profile } from '../../domain/trust/profile.js';
import { SEAL } from '../../domain/trust/schemas.js';
import type { KeyTerms } from '../../domain/trust/sign-schemas.js';
import type { KeyUse } from '../../domain/trust/use.js';
import { assertSignedHash } from '../../trust/algorithms.js';
import { type HashSigner, signerOverHash } from '../../trust/signer.js';
import type { Algorithm, Digest } from '../../trust/types.js';
import { leafOf, parseCertificate } from '../../trust/x509/certificate.js';
import type { CallerAttempt } from '../context.js';
import { passGuards } from './guards.js';
import { assertFitToSign, keyNamed } from './keys.js';
import { assertIssuedAsRequired, profileInForce } from './profiles.js';
import { openCredential, presentOnce } from './provider-keys.js';

export interface Plan {
  profile: Profile | null;
  choices: Choices;
  /** Null for a seal that is no enrolled key. */
  key: EnrolledKey | null;
}

interface Backend {
  signer: HashSigner;
  /** Each value has been verified. */
  signHashes(hashes: Uint8Array[], algorithm: Algorithm): Promise<Uint8Array[]>;
  /** For a key that cannot do our default. */
  usual?: Algorithm;
}

export interface OpenKey extends Backend {
  algorithm: { digest: Digest; padding: Algorithm['padding'] };
  /** Once the signatures exist, and before they are given out. */
  record(this: void, uses: Pick<KeyUse, 'kind' | 'hash' | 'digest'>[]): Promise<void>;
}

export async function planSignature(call: CallerAttempt, asked: KeyTerms & Choices): Promise<Plan> {
  const find = (reference: string): Promise<EnrolledKey | null> =>
    reference === SEAL ? call.records.enrolledKeys.sealOf(call.who.organization.id) : keyNamed(call, reference);
  if (asked.profile === undefined) return { profile: null, choices: asked, key: await find(asked.key ?? SEAL) };

  const profile = await profileInForce(call, asked.profile);
  const named = asked.key === undefined ? undefined : await find(asked.key);
  // A key that is the seal answers to both.
  const isSeal = named === null || (named?.isSeal && allowedBy(profile.key).includes(SEAL));
  const choices = choose(profile, { ...asked, key: isSeal ? SEAL : named?.id });
  return { profile, choices, key: named === undefined ? await find(choices.key ?? SEAL) : named };
}

function oneByOne(signer: HashSigner): Backend {
  return {
    signer,
    async signHashes(hashes, algorithm) {
      const signatures: Uint8Array[] = [];
      for (const hash of hashes) {
        const signature = await signer.signHash(hash, algorithm);
        assertSignedHash(signer.chain, hash, signature, algorithm);
        signatures.push(signature);
      }
      return signatures;
    },
  };
}

async function backendOf(call: CallerAttempt, key: EnrolledKey | null, terms: KeyTerms): Promise<Backend> {
  if (!key) return oneByOne((await call.keys.sealOf(call.who.organization)).signer);
  const pair = signingPair(key);
  assertUnlocked(key);
  assertReason(key, terms.reason);
  if (pair.store !== 'csc') return oneByOne(signerOf(call.keyStores, pair));
  const { csc, credential } = await openCredential(call, key, pair);
  const authorization = { pin: terms.pin, code: terms.code, description: terms.reason };
  const remote = csc.signerFor(credential, authorization);
  return {
    signer: signerOverHash(remote.chain, (hash, algorithm) =>
      presentOnce(call, key, terms.pin, () => remote.signHash(hash, algorithm)),
    ),
    signHashes: (hashes, algorithm) =>
      presentOnce(call, key, terms.pin, () => csc.signHashes(credential, hashes, algorithm, authorization)),
    usual: algorithmFor(credential),
  };
}

/** The PIN is tried last, so that no try is spent on a request that would fail anyway. */
export async function openKey(call: CallerAttempt, { profile, choices, key }: Plan, terms: KeyTerms): Promise<OpenKey> {
  const backend = await backendOf(call, key, terms);
  const { chain } = backend.signer;
  const now = new Date();
  await assertFitToSign(call, chain);
  if (profile) assertIssuedAsRequired(profile, chain, now);
  const isRsa = parseCertificate(leafOf(chain)).publicKey.asymmetricKeyType !== 'ec';
  if (!isRsa && choices.padding === 'pss') {
    throw invalid([{ path: 'padding', message: 'PSS needs an RSA key, and this one is ECDSA. Use another key.' }]);
  }
  if (key) await passGuards(call, key, terms);

  const { digest = backend.usual?.digest ?? 'sha256', padding = backend.usual?.padding ?? 'pkcs1' } = choices;
  const common = {
    keyId: key?.id ?? null,
    thumbprint: sha256(leafOf(chain)),
    apiKeyId: call.who.keyId,
    reason: terms.reason ?? null,
    profile: profile && labelOf(profile),
    createdAt: now.toISOString(),
  };
  return {
    ...backend,
    algorithm: { digest, padding: isRsa ? padding : undefined },
    record: (uses) =>
      call.records.keyUses.add(
        call.who.organization.id,
        uses.map((use, index) => ({ ...common, ...use, id: derivedId(call.seed, `use/${index}`) })),
      ),
  };
}
