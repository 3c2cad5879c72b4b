/** Reads the answer of `credentials/info`, and chooses how its key is asked to sign. */
import { z } from 'zod';
import { signatureIdentifier } from '../../trust/algorithms.js';
import type { Algorithm, Digest } from '../../trust/types.js';
import { leafOf, parseCertificate } from '../../trust/x509/certificate.js';
import { childrenOf, parse } from '../../trust/x509/der.js';
import { ProviderError } from './csc-error.js';
import { type Factors, factorsOf, factorsShape } from './csc-factors.js';

export interface RemoteCredential extends Factors {
  id: string;
  /** DER, the holder's own first. */
  chain: Uint8Array[];
  /** Why the provider says that it cannot sign now. */
  hindrance: string | null;
  /** The most signatures that one authorization covers. */
  multisign: number;
  /** The OIDs that its key lists. */
  algorithms: string[];
}

export const credentialShape = factorsShape.extend({
  key: z.object({ status: z.string(), algo: z.array(z.string()).nullish() }),
  cert: z.object({ status: z.string().nullish(), certificates: z.array(z.string()).min(1).max(10) }),
  multisign: z.coerce.number().int().positive().catch(1),
});

export function credentialOf(id: string, info: z.infer<typeof credentialShape>, methods: string[]): RemoteCredential {
  const factors = factorsOf(info, methods);
  if (typeof factors === 'string') throw new ProviderError('unusable', `The credential cannot be used. ${factors}`);
  const { key, cert, multisign } = info;
  const status = cert.status?.toLowerCase() ?? 'valid';
  const standing = ['expired', 'revoked', 'suspended'].includes(status) ? status : 'not valid';
  const ofCertificate = status === 'valid' ? null : `The provider says that its certificate is ${standing}.`;
  return {
    ...factors,
    id,
    chain: cert.certificates.map((base64) => new Uint8Array(Buffer.from(base64, 'base64'))),
    hindrance: ofCertificate ?? (key.status.toLowerCase() === 'enabled' ? null : 'The provider has disabled its key.'),
    multisign,
    algorithms: key.algo ?? [],
  };
}

const RSA = '1.2.840.113549.1.1.1';
const PSS = '1.2.840.113549.1.1.10';
const EC = '1.2.840.10045.2.1';
const OIDS: Record<Digest, { hash: string; rsa: string; ecdsa: string }> = {
  sha256: { hash: '2.16.840.1.101.3.4.2.1', rsa: '1.2.840.113549.1.1.11', ecdsa: '1.2.840.10045.4.3.2' },
  sha384: { hash: '2.16.840.1.101.3.4.2.2', rsa: '1.2.840.113549.1.1.12', ecdsa: '1.2.840.10045.4.3.3' },
  sha512: { hash: '2.16.840.1.101.3.4.2.3', rsa: '1.2.840.113549.1.1.13', ecdsa: '1.2.840.10045.4.3.4' },
};

export const isEcdsa = ({ chain }: RemoteCredential): boolean =>
  parseCertificate(leafOf(chain)).publicKey.asymmetricKeyType === 'ec';

/** The OID to ask for. A key that lists only its own type is given the usual one. */
function signAlgoOf(credential: RemoteCredential, { digest = 'sha256', padding }: Algorithm): string | undefined {
  const { algorithms } = credential;
  const lists = (oid: string): boolean => algorithms.length === 0 || algorithms.includes(oid);
  const { rsa, ecdsa } = OIDS[digest];
  if (isEcdsa(credential)) return lists(ecdsa) || lists(EC) ? ecdsa : undefined;
  return (padding === 'pss' ? [PSS] : [rsa, RSA]).find(lists);
}

const unsupported = (what: string): ProviderError =>
  new ProviderError('unusable', `The provider does not list ${what} for this credential.`);

/** The first that the key can do, for a caller with no wish of its own. */
export function algorithmFor(credential: RemoteCredential): Algorithm {
  const candidates = (Object.keys(OIDS) as Digest[]).flatMap((digest): Algorithm[] => [
    { digest },
    { digest, padding: 'pss' },
  ]);
  const algorithm = candidates.find((candidate) => signAlgoOf(credential, candidate));
  if (!algorithm) throw unsupported('RSA or ECDSA with SHA-256, SHA-384 or SHA-512');
  return algorithm;
}

/** An algorithm in the API's terms. */
export function mechanismOf(
  credential: RemoteCredential,
  algorithm: Algorithm,
): { hashOid: string; signAlgo: string; signAlgoParams?: string } {
  const { digest = 'sha256', padding } = algorithm;
  const signAlgo = signAlgoOf(credential, algorithm);
  if (!signAlgo) throw unsupported(padding === 'pss' ? `RSA-PSS with ${digest}` : digest);
  const mechanism = { hashOid: OIDS[digest].hash, signAlgo };
  if (signAlgo !== PSS) return mechanism;
  const { publicKey } = parseCertificate(leafOf(credential.chain));
  const [, parameters] = childrenOf(parse(signatureIdentifier(publicKey, algorithm)));
  return { ...mechanism, signAlgoParams: Buffer.from(parameters?.valueBeforeDecodeView ?? []).toString('base64') };
}
