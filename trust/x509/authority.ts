// The built-in certificate authority (RFC 5280): a root, an issuing CA under it, organizations' seals and signers' own keys.
import { createHash, generateKeyPair, randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import { PublicKeyInfo } from 'pkijs';
import { createSigner, type Credential } from '../signer.js';
import { EXTENSIONS, extensionOf, KEY_USAGE, leafOf, parseCertificate } from './certificate.js';
import { context, integer, octetsOf, octetString, oid, parse, sequence, tagged } from './der.js';
import { signatureScheme } from './keys.js';
import { encodeName, encodePersonalName } from './names.js';
import { assertInDate } from './usable.js';

/** A verifier whose clock is a little behind must not find a new certificate "not yet valid". */
const BACKDATE_MS = 5 * 60_000;
const TRUE = tagged(0x01, Uint8Array.of(0xff));
const AUTHORITY_USAGE = KEY_USAGE.digitalSignature | KEY_USAGE.keyCertSign | KEY_USAGE.crlSign;
const SIGNING_USAGE = KEY_USAGE.digitalSignature | KEY_USAGE.nonRepudiation;

interface Profile {
  subject: Uint8Array;
  algorithm: 'rsa' | 'ecdsa';
  term: { years: number } | { hours: number };
  keyUsage: number;
  basicConstraints: Uint8Array;
}

const generate = promisify(generateKeyPair);
const generateKeys = (algorithm: Profile['algorithm']) =>
  algorithm === 'rsa' ? generate('rsa', { modulusLength: 2048 }) : generate('ec', { namedCurve: 'P-256' });

function encodeTime(time: number): Uint8Array {
  const digits = new Date(time).toISOString().replace(/[-T:]|\.\d+/g, '');
  // UTCTime through 2049, GeneralizedTime after.
  return digits < '2050' ? tagged(0x17, Buffer.from(digits.slice(2))) : tagged(0x18, Buffer.from(digits));
}

function randomSerial(): Uint8Array {
  // The first byte keeps the integer positive and its encoding minimal.
  return tagged(0x02, Uint8Array.of(0x40), randomBytes(15));
}

function keyIdentifier({ subjectPublicKey }: PublicKeyInfo): Uint8Array {
  // RFC 7093, method 1.
  return createHash('sha256').update(subjectPublicKey.valueBlock.valueHexView).digest().subarray(0, 20);
}

function encodeKeyUsage(bits: number): Uint8Array {
  const unusedBits = Math.log2(bits & -bits);
  return tagged(0x03, Uint8Array.of(unusedBits, bits));
}

const extension = (id: string, value: Uint8Array) => sequence(oid(id), octetString(value));
const criticalExtension = (id: string, value: Uint8Array) => sequence(oid(id), TRUE, octetString(value));

/** Makes a key and certifies it. Without an issuer, the key certifies itself. */
async function issue(profile: Profile, now: Date, issuer?: Credential): Promise<Credential> {
  const parent = issuer && parseCertificate(leafOf(issuer.chain));
  if (parent) assertInDate(parent, now, "Renew the authority's certificate.");

  const keys = await generateKeys(profile.algorithm);
  const privateKey = keys.privateKey.export({ format: 'der', type: 'pkcs8' });
  const publicKey = keys.publicKey.export({ format: 'der', type: 'spki' });
  const { algorithm } = signatureScheme(parent?.publicKey ?? keys.publicKey);
  const parentKeyId = parent && extensionOf(parent, EXTENSIONS.subjectKeyIdentifier);
  const fullTerm =
    'years' in profile.term
      ? new Date(now).setUTCFullYear(now.getUTCFullYear() + profile.term.years)
      : now.getTime() + profile.term.hours * 3_600_000;
  const notAfter = Math.min(fullTerm, parent?.fields.notAfter.value.getTime() ?? Infinity);

  const extensions = [
    criticalExtension(EXTENSIONS.basicConstraints, profile.basicConstraints),
    criticalExtension(EXTENSIONS.keyUsage, encodeKeyUsage(profile.keyUsage)),
    extension(
      EXTENSIONS.subjectKeyIdentifier,
      octetString(keyIdentifier(new PublicKeyInfo({ schema: parse(publicKey) }))),
    ),
  ];
  if (parentKeyId)
    extensions.push(extension(EXTENSIONS.authorityKeyIdentifier, sequence(tagged(0x80, octetsOf(parentKeyId)))));

  const toBeSigned = sequence(
    context(0, integer(2)),
    randomSerial(),
    algorithm,
    parent ? new Uint8Array(parent.fields.subject.valueBeforeDecode) : profile.subject,
    sequence(encodeTime(now.getTime() - BACKDATE_MS), encodeTime(notAfter)),
    profile.subject,
    publicKey,
    context(3, sequence(...extensions)),
  );
  const signature = await createSigner(issuer ?? { privateKey, chain: [] }).sign(toBeSigned);
  const certificate = sequence(toBeSigned, algorithm, tagged(0x03, Uint8Array.of(0), signature));
  return { privateKey, chain: [certificate, ...(issuer?.chain ?? [])] };
}

export async function createRootAuthority({ name, now }: { name: string; now: Date }): Promise<Credential> {
  const basicConstraints = sequence(TRUE);
  return issue(
    { subject: encodeName(name), algorithm: 'ecdsa', term: { years: 30 }, keyUsage: AUTHORITY_USAGE, basicConstraints },
    now,
  );
}

export async function createIssuingAuthority(
  root: Credential,
  { name, now }: { name: string; now: Date },
): Promise<Credential> {
  const basicConstraints = sequence(TRUE, integer(0));
  return issue(
    { subject: encodeName(name), algorithm: 'ecdsa', term: { years: 15 }, keyUsage: AUTHORITY_USAGE, basicConstraints },
    now,
    root,
  );
}

/** A seal has no extended key usage: readers disagree on which purposes allow signing, and all accept none. */
export async function issueSeal(
  issuer: Credential,
  {
    organization,
    now,
    algorithm = 'rsa',
  }: { organization: string; now: Date; algorithm?: 'rsa' | 'ecdsa' | undefined },
): Promise<Credential> {
  const subject = encodeName(organization);
  return issue(
    { subject, algorithm, term: { years: 3 }, keyUsage: SIGNING_USAGE, basicConstraints: sequence() },
    now,
    issuer,
  );
}

/** For one act of signing, after which the key is discarded. */
export async function issuePersonal(
  issuer: Credential,
  { name, now }: { name: string; now: Date },
): Promise<Credential> {
  const profile = {
    algorithm: 'ecdsa',
    term: { hours: 24 },
    keyUsage: SIGNING_USAGE,
    basicConstraints: sequence(),
  } as const;
  return issue({ subject: encodePersonalName(name), ...profile }, now, issuer);
}
