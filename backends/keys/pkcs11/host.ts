/** The process that holds the vendor's module. It does one thing at a time, and ends with its parent. */
import type { Algorithm } from '../../../trust/types.js';
import type { KeySpec } from '../key-store.js';
import type { Pkcs11Options } from './connection.js';
import { type Fault, faultOf, TokenFault } from './faults.js';
import type { Token } from './token.js';

export type { Fault };
export type Reply = { result: unknown } | { fault: Fault; message: string };

let token: Token | undefined;

function loggedIn(): Token {
  if (!token) throw new TokenFault('session', 'The HSM is not logged in to.');
  return token;
}

const operations = {
  async logIn(options: Pkcs11Options): Promise<void> {
    const library = await import('./token.js').catch(() => {
      throw new TokenFault('setup', 'The package pkcs11js is missing. Install a C++ compiler, and run npm ci again.');
    });
    token = new library.Token(options);
  },
  generate: ({ label, spec }: { label: string; spec: KeySpec }): Uint8Array => loggedIn().generate(label, spec),
  sign: ({ label, hash, algorithm }: { label: string; hash: Uint8Array; algorithm: Algorithm }): Uint8Array =>
    loggedIn().sign(label, hash, algorithm),
  destroy: ({ label }: { label: string }): void => loggedIn().destroy(label),
};

export type Operations = typeof operations;

async function answer({ name, input }: { name: keyof Operations; input: never }): Promise<Reply> {
  try {
    return { result: await operations[name](input) };
  } catch (error) {
    const { fault, message } = faultOf(error);
    return { fault, message };
  }
}

process.on('message', (request: Parameters<typeof answer>[0]) => {
  void answer(request).then((reply) => process.send?.(reply, () => {}));
});
process.on('disconnect', () => token?.close());
// A signal to the whole group must leave the parent time to finish its signatures.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
