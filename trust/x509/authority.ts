// A certificate authority whose keys are in this process: a root, an issuing CA under it, seals and signers' own keys.
import { generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import { createSigner, type Credential } from '../signer.js';
import { type CertificateOrder, issueCertificate, PROFILES } from './issue-certificate.js';
import { encodeName, encodePersonalName } from './names.js';

type KeyKind = 'rsa' | 'ecdsa';

const generate = promisify(generateKeyPair);

/** PKCS#8 and SubjectPublicKeyInfo. */
async function generateKeys(kind: KeyKind): Promise<{ privateKey: Uint8Array; publicKey: Uint8Array }> {
  const keys = await (kind === 'rsa'
    ? generate('rsa', { modulusLength: 2048 })
    : generate('ec', { namedCurve: 'P-256' }));
  return {
    privateKey: keys.privateKey.export({ format: 'der', type: 'pkcs8' }),
    publicKey: keys.publicKey.export({ format: 'der', type: 'spki' }),
  };
}

/** Makes a key and certifies it. Without an issuer, the key certifies itself. */
async function issue(
  order: Omit<CertificateOrder, 'publicKey'>,
  issuer?: Credential,
  kind: KeyKind = 'ecdsa',
): Promise<Credential> {
  const { privateKey, publicKey } = await generateKeys(kind);
  const signer = createSigner(issuer ?? { privateKey, chain: [] });
  return { privateKey, chain: await issueCertificate(signer, { ...order, publicKey }) };
}

export async function createRootAuthority({ name, now }: { name: string; now: Date }): Promise<Credential> {
  return issue({ profile: PROFILES.root, subject: encodeName(name), now });
}

export async function createIssuingAuthority(
  root: Credential,
  { name, now }: { name: string; now: Date },
): Promise<Credential> {
  return issue({ profile: PROFILES.issuing, subject: encodeName(name), now }, root);
}

export async function issueSeal(
  issuer: Credential,
  { organization, now, algorithm = 'rsa' }: { organization: string; now: Date; algorithm?: KeyKind | undefined },
): Promise<Credential> {
  return issue({ profile: PROFILES.seal, subject: encodeName(organization), now }, issuer, algorithm);
}

/** For one act of signing, after which the key is discarded. */
export async function issuePersonal(
  issuer: Credential,
  { name, now }: { name: string; now: Date },
): Promise<Credential> {
  return issue({ profile: PROFILES.signer, subject: encodePersonalName(name), now }, issuer);
}
