// Keys and certificates for tests. They come from the built-in CA, so no system tool is needed.
import { createPublicKey, generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import forge from 'node-forge';
import { createSigner, type Credential } from '../../trust/signer.js';
import { childrenOf, parse, sequence, tagged } from '../../trust/x509/der.js';
import { createIssuingAuthority, createRootAuthority, issueSeal, toPem } from '../../trust/x509/index.js';

export interface TestCredentialOptions {
  algorithm?: 'rsa' | 'rsa4096' | 'p256' | 'p384' | 'p521';
  name?: string;
}

const DAY = 86_400_000;
const generate = promisify(generateKeyPair);

async function createAuthority() {
  const now = new Date(Date.now() - 4 * 365 * DAY);
  const root = await createRootAuthority({ name: 'Example Test Root', now });
  return {
    issuer: await createIssuingAuthority(root, { name: 'Example Test CA', now }),
    rootPem: toPem(root.chain[0]),
  };
}
let authority: ReturnType<typeof createAuthority> | undefined;

function generateKey(algorithm: string) {
  if (algorithm.startsWith('rsa')) return generate('rsa', { modulusLength: algorithm === 'rsa' ? 2048 : 4096 });
  return generate('ec', { namedCurve: `P-${algorithm.slice(1)}` });
}
const keys = new Map<string, ReturnType<typeof generateKey>>();

/** Certifies a seal again for a key of any algorithm. Keys are slow to make, so each algorithm has one. */
async function issue({ algorithm = 'rsa', name = 'Example Test Seal' }: TestCredentialOptions, now: Date) {
  const { issuer, rootPem } = await (authority ??= createAuthority());
  if (!keys.has(algorithm)) keys.set(algorithm, generateKey(algorithm));
  const { privateKey } = await keys.get(algorithm);

  const seal = await issueSeal(issuer, { organization: name, now, algorithm: 'ecdsa' });
  const [body, signatureAlgorithm] = childrenOf(parse(seal.chain[0]));
  const fields = childrenOf(body).map((field) => field.valueBeforeDecodeView);
  const toBeSigned = sequence(...fields.with(6, createPublicKey(privateKey).export({ format: 'der', type: 'spki' })));
  const signature = tagged(0x03, Uint8Array.of(0), await createSigner(issuer).sign(toBeSigned));
  const credential: Credential = {
    privateKey: privateKey.export({ format: 'der', type: 'pkcs8' }),
    chain: [sequence(toBeSigned, signatureAlgorithm.valueBeforeDecodeView, signature), ...issuer.chain],
  };
  return { credential, rootPem };
}

/** Valid since a year ago, for two more. All of a test file's credentials share one root. */
export const testCredential = (options: TestCredentialOptions = {}) => issue(options, new Date(Date.now() - 365 * DAY));

/** A PKCS#12 file around a credential, under 3DES. Its certificates are in the order given. */
export function toPkcs12({ privateKey, chain }: Credential, password: string): Buffer {
  const { asn1, pki } = forge;
  const binary = (bytes) => Buffer.from(bytes).toString('latin1');
  const universal = (type, value) => asn1.create(asn1.Class.UNIVERSAL, type, Array.isArray(value), value);
  const list = (...values) => universal(asn1.Type.SEQUENCE, values);
  const octets = (value) => universal(asn1.Type.OCTETSTRING, value);
  const id = (name) => universal(asn1.Type.OID, asn1.oidToDer(pki.oids[name]).getBytes());
  const typed = (name, value) => list(id(name), asn1.create(asn1.Class.CONTEXT_SPECIFIC, 0, true, [value]));
  const der = (value) => asn1.toDer(value).getBytes();

  const key = pki.encryptPrivateKeyInfo(asn1.fromDer(binary(privateKey)), password, { algorithm: '3des' });
  const bags = chain.map((certificate) => typed('certBag', typed('x509Certificate', octets(binary(certificate)))));
  const safes = der(list(typed('data', octets(der(list(typed('pkcs8ShroudedKeyBag', key), ...bags))))));
  const salt = forge.random.getBytesSync(8);
  const mac = forge.hmac.create();
  mac.start('sha1', forge.pkcs12.generateKey(password, forge.util.createBuffer(salt), 3, 1, 20));
  mac.update(safes);
  const macData = list(
    list(list(id('sha1'), universal(asn1.Type.NULL, '')), octets(mac.getMac().getBytes())),
    octets(salt),
  );
  return Buffer.from(der(list(universal(asn1.Type.INTEGER, '\x03'), typed('data', octets(safes)), macData)), 'latin1');
}

/** With `expired`, the certificate ran out yesterday. */
export async function testPkcs12({
  password,
  expired,
  ...options
}: TestCredentialOptions & { password: string; expired?: boolean }) {
  const issuedAt = new Date(Date.now() - DAY);
  if (expired) issuedAt.setUTCFullYear(issuedAt.getUTCFullYear() - 3);
  const { credential, rootPem } = await issue(options, issuedAt);
  return { bytes: toPkcs12(credential, password), credential, rootPem };
}
