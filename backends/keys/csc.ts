/** Keys at a remote signing provider, through versions 1 and 2 of the Cloud Signature Consortium's API. */
import { z } from 'zod';
import { invalid } from '../../domain/errors.js';
import type { Secrets } from '../../domain/provider/credential.js';
import { faultsOfSecrets } from '../../domain/provider/faults-of-secrets.js';
import { providerLimits } from '../../domain/provider/limits.js';
import type { ProviderTerms } from '../../domain/provider/schemas.js';
import { assertSignedHash, ecdsaToDer } from '../../trust/algorithms.js';
import { TrustError } from '../../trust/errors.js';
import { type HashSigner, signerOverHash } from '../../trust/signer.js';
import type { Algorithm } from '../../trust/types.js';
import type { HttpClient } from '../http/client.js';
import { authorize } from './csc-authorize.js';
import { credentialOf, credentialShape, isEcdsa, mechanismOf, type RemoteCredential } from './csc-credential.js';
import { ProviderError } from './csc-error.js';
import { openSession, read } from './csc-session.js';

export interface Authorization extends Secrets {
  /** What is being signed, which a provider may show to the holder. */
  description?: string | undefined;
}

/** Each method throws a `ProviderError` for what the provider refuses, and when it is away. */
export interface Csc {
  /** Whether the provider is there, can sign hashes, and takes the service's login. */
  check(): Promise<void>;
  /** With no user, those of the account that the service logs in to. */
  credentialsOf(userId?: string): Promise<string[]>;
  credential(id: string): Promise<RemoteCredential>;
  /** Has the provider send a one-time code. Some give a challenge instead, for the holder's device to answer. */
  sendCode(credential: RemoteCredential): Promise<{ challenge: string | null }>;
  /** One authorization, bound to these hashes. Each value has been verified, and ECDSA's are DER. */
  signHashes(
    credential: RemoteCredential,
    hashes: Uint8Array[],
    algorithm: Algorithm,
    authorization: Authorization,
  ): Promise<Uint8Array[]>;
  /** Signs once. It authorizes when it is given the hash, and refuses a second. */
  signerFor(credential: RemoteCredential, authorization: Authorization): HashSigner;
}

const NEEDED = ['credentials/info', 'credentials/authorize', 'signatures/signHash'];
const MOST_PAGES = 10;

const listShape = z.object({ credentialIDs: z.array(z.string()), nextPageToken: z.string().nullish() });
const challengeShape = z.object({ challenge: z.string().min(1).max(500).nullable() }).catch({ challenge: null });

/** The value in the form that verifies, if any does. ECDSA's may come as DER, or as r and s side by side. */
function verified(credential: RemoteCredential, hash: Uint8Array, value: Uint8Array, algorithm: Algorithm): Uint8Array {
  for (const form of isEcdsa(credential) ? [() => value, () => ecdsaToDer(value)] : [() => value]) {
    try {
      const signature = form();
      assertSignedHash(credential.chain, hash, signature, algorithm);
      return signature;
    } catch (error) {
      if (!(error instanceof TrustError)) throw error;
    }
  }
  throw new ProviderError(
    'refused',
    "The signing provider gave a signature that does not match the certificate's key.",
  );
}

/** Keep what this gives: it holds the login. */
export function openCsc(http: HttpClient, terms: Pick<ProviderTerms, 'url' | 'auth'>): Csc {
  const session = openSession(http, terms);
  const isV2 = terms.url.endsWith('/v2');

  const signHashes: Csc['signHashes'] = async (credential, hashes, algorithm, { description, ...secrets }) => {
    // Whatever can be refused here is, before a code is spent on it.
    const { hashOid, ...mechanism } = mechanismOf(credential, algorithm);
    const faults = faultsOfSecrets(credential.demands, secrets).map(([path, message]) => ({ path, message }));
    if (faults.length > 0) throw invalid(faults);
    if (credential.hindrance)
      throw new ProviderError('unusable', `The credential cannot sign. ${credential.hindrance}`);
    if (hashes.length > credential.multisign) {
      const rule = `The provider lets one authorization cover ${credential.multisign} signatures, not ${hashes.length}.`;
      throw new ProviderError('unusable', rule);
    }

    const list = hashes.map((hash) => Buffer.from(hash).toString('base64'));
    // SCAL 2 needs the hashes, and SCAL 1 is the safer for them.
    const bound = {
      credentialID: credential.id,
      ...(isV2 ? { hashes: list, hashAlgorithmOID: hashOid } : { hash: list }),
    };
    const SAD = await authorize(session, credential, { ...bound, numSignatures: list.length, description }, secrets);
    const request = { ...bound, ...mechanism, SAD, ...(!isV2 && { hashAlgo: hashOid }) };
    const reply = await session.send('signatures/signHash', request, { secrets: [SAD, secrets.pin, secrets.code] });
    const { signatures } = read(reply, z.object({ signatures: z.array(z.string()).length(list.length) }), 'sign');
    return hashes.map((hash, at) => verified(credential, hash, Buffer.from(signatures[at] ?? '', 'base64'), algorithm));
  };

  return {
    async check() {
      const methods = await session.methods();
      const missing = NEEDED.filter((method) => !methods.includes(method));
      if (missing.length > 0)
        throw new ProviderError('refused', `The signing provider lacks ${missing.join(' and ')}.`);
      // Whether it lists anything with no user is its own affair. A login that it refuses throws.
      await session.send('credentials/list', {});
    },
    async credentialsOf(userID) {
      const ids = new Set<string>();
      let pageToken: string | undefined;
      for (let page = 0; page < MOST_PAGES && ids.size <= providerLimits.credentialsListed; page++) {
        const reply = await session.send('credentials/list', { userID, pageToken });
        const { credentialIDs, nextPageToken } = read(reply, listShape, 'list the credentials');
        for (const id of credentialIDs) ids.add(id);
        if (!nextPageToken) break;
        pageToken = nextPageToken;
      }
      return [...ids];
    },
    async credential(id) {
      const methods = await session.methods();
      const reply = await session.send('credentials/info', { credentialID: id, certificates: 'chain', authInfo: true });
      return credentialOf(id, read(reply, credentialShape, 'describe the credential'), methods);
    },
    async sendCode({ id, codeCall }) {
      if (!codeCall) throw new ProviderError('refused', 'The signing provider sends no code for this credential.');
      const { method, authObjectID } = codeCall;
      return read(await session.send(method, { credentialID: id, authObjectID }), challengeShape, 'send a code');
    },
    signHashes,
    signerFor(credential, authorization) {
      let isSpent = false;
      return signerOverHash(credential.chain, async (hash, algorithm) => {
        if (isSpent) throw new ProviderError('refused', 'An authorization at a signing provider signs once.');
        isSpent = true;
        const [signature = new Uint8Array()] = await signHashes(credential, [hash], algorithm, authorization);
        return signature;
      });
    },
  };
}
