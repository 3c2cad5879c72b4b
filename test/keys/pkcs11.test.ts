import type { ChildProcess } from 'node:child_process';
import { constants, createPublicKey, generateKeyPairSync, verify } from 'node:crypto';
import { subscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInThisContext } from 'node:vm';
import { afterEach, expect } from '@jest/globals';
import { handleToAdopt, openPkcs11 } from '../../dist/backends/keys/pkcs11.js';
import { testWith } from '../support/tools.js';
import { newToken, type Token } from './token.js';

const test = testWith('softhsm2-util');
const DATA = Buffer.from('Example agreement');
const P256 = { type: 'ec', curve: 'P-256' } as const;

/** Jest's `process.env` is a copy, which neither a native module nor a child sees. */
const environment = runInThisContext('process.env');
const children: ChildProcess[] = [];
subscribe('child_process', ({ process }: any) => void children.push(process));

const undo: (() => unknown)[] = [];
afterEach(async () => {
  for (const step of undo.splice(0).reverse()) await step();
});

async function open() {
  const token = newToken();
  environment.SOFTHSM2_CONF = token.env.SOFTHSM2_CONF;
  undo.push(token.remove, () => delete environment.SOFTHSM2_CONF);
  const store = await openPkcs11(token.options);
  undo.push(() => store.close());
  return { token, store };
}

async function crashModule() {
  const host = children.at(-1)!;
  host.kill('SIGKILL');
  await once(host, 'exit');
}

/** Looks at the token by another way than the code under test. */
function directly<T>({ options }: Token, pin: string, look: (p11: any, library: any, session: Buffer) => T): T {
  const p11 = createRequire(import.meta.url)('pkcs11js');
  const library = new p11.PKCS11(options.module);
  library.C_Initialize();
  try {
    const session = library.C_OpenSession(library.C_GetSlotList(true)[0], p11.CKF_SERIAL_SESSION | p11.CKF_RW_SESSION);
    library.C_Login(session, p11.CKU_USER, pin);
    return look(p11, library, session);
  } finally {
    library.C_Finalize();
  }
}

const privateKeysIn = (token: Token) =>
  directly(token, token.options.pin, (p11, library, session) => {
    library.C_FindObjectsInit(session, [{ type: p11.CKA_CLASS, value: p11.CKO_PRIVATE_KEY }]);
    const names = ['ALWAYS_SENSITIVE', 'NEVER_EXTRACTABLE', 'PRIVATE', 'EXTRACTABLE', 'DECRYPT', 'UNWRAP'];
    const holds = (key: Buffer, name: string) =>
      library.C_GetAttributeValue(session, key, [{ type: p11[`CKA_${name}`] }])[0].value[0] === 1;
    return library.C_FindObjects(session, 100).map((key: Buffer) => names.filter((name) => holds(key, name)));
  });

const keyOf = (spki: Uint8Array) => createPublicKey({ key: Buffer.from(spki), format: 'der', type: 'spki' });

test('keys are made in the token, cannot leave it, sign in every scheme, and can be destroyed', async () => {
  const { token, store } = await open();
  const specs = [{ type: 'rsa', bits: 2048 }, P256, { ...P256, curve: 'P-384' }, { ...P256, curve: 'P-521' }] as const;
  const pairs = await Promise.all(specs.map((spec) => store.generate(spec)));
  const keys = pairs.map(({ publicKey }) => keyOf(publicKey));
  expect(keys.map(({ asymmetricKeyDetails: it }) => it!.modulusLength ?? it!.namedCurve)).toEqual([
    2048,
    'prime256v1',
    'secp384r1',
    'secp521r1',
  ]);
  expect(privateKeysIn(token)).toEqual(specs.map(() => ['ALWAYS_SENSITIVE', 'NEVER_EXTRACTABLE', 'PRIVATE']));

  const pss = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST };
  const cases = (['sha256', 'sha384', 'sha512'] as const).flatMap((digest) => [
    { index: 0, digest, padding: 'pss' as const },
    ...pairs.map((_, index) => ({ index, digest, padding: undefined })),
  ]);
  const verdicts = await Promise.all(
    cases.map(async ({ index, ...algorithm }) => {
      const signature = await store.signerOf(pairs[index].handle, []).sign(DATA, algorithm);
      return verify(algorithm.digest, DATA, { key: keys[index], ...(algorithm.padding && pss) }, signature);
    }),
  );
  expect(verdicts).toEqual(cases.map(() => true));

  for (const { handle } of [...pairs, pairs[0]]) await store.destroy(handle);
  expect(privateKeysIn(token)).toEqual([]);
  await expect(store.signerOf(pairs[0].handle, []).sign(DATA)).rejects.toThrow(/no private key with the label/);

  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  token.put('owner/theirs', privateKey.export({ format: 'pem', type: 'pkcs8' }));
  const adopted = handleToAdopt('owner', 'theirs');
  await store.destroy(adopted);
  expect(verify('sha256', DATA, publicKey, await store.signerOf(adopted, []).sign(DATA))).toBe(true);
});

test('signing goes on after the module has crashed, and after the token has been away', async () => {
  const { token, store } = await open();
  const { handle, publicKey } = await store.generate(P256);
  const signs = async () => verify('sha256', DATA, keyOf(publicKey), await store.signerOf(handle, []).sign(DATA));
  await crashModule();
  expect(await signs()).toBe(true);

  renameSync(token.tokens, `${token.tokens}-away`);
  await expect(signs()).rejects.toMatchObject({ code: 'key_unavailable' });
  renameSync(`${token.tokens}-away`, token.tokens);
  expect(await signs()).toBe(true);
});

test('a PIN that the token has refused is never tried again', async () => {
  const { token, store } = await open();
  const signer = store.signerOf((await store.generate(P256)).handle, []);
  const setPin = (old: string, pin: string) =>
    directly(token, old, (_p11, library, session) => library.C_SetPIN(session, old, pin));
  setPin(token.options.pin, 'another-pin');
  await crashModule();
  const started = children.length;
  const refusals = await Promise.all([1, 2, 3].map(() => signer.sign(DATA).catch(({ message }) => message)));
  expect(refusals).toEqual(refusals.map(() => expect.stringMatching(/CKR_PIN_INCORRECT.*not tried again/)));
  // It would be right again now.
  setPin('another-pin', token.options.pin);
  await expect(signer.sign(DATA)).rejects.toThrow(/not tried again/);
  expect(children.length - started).toBe(1);

  const refusalOf = (wrong: object) => openPkcs11({ ...token.options, ...wrong }).catch(({ message }) => message);
  expect(await refusalOf({ pin: 'mistyped' })).toMatch(/refused the PIN/);
  expect(await refusalOf({ token: 'other' })).toMatch(/no token with the label "other"/);
  expect(await refusalOf({ module: token.env.SOFTHSM2_CONF })).toMatch(/module cannot be loaded/);
});
