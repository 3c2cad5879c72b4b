// A SoftHSM token in a temporary folder.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { removeFolder, temporaryFolder } from '../support/stack.js';
import { toolPath } from '../support/tools.js';

export type Token = ReturnType<typeof newToken>;

export function newToken() {
  const folder = temporaryFolder();
  const tool = toolPath('softhsm2-util');
  const places = ['../lib/softhsm', '../lib64/pkcs11'].map((lib) => join(dirname(tool), lib, 'libsofthsm2.so'));
  const options = { module: places.find(existsSync)!, token: 'test', pin: 'token-pin-1' };
  const [tokens, configuration] = [join(folder, 'tokens'), join(folder, 'softhsm2.conf')];
  mkdirSync(tokens);
  writeFileSync(configuration, `directories.tokendir = ${tokens}\nlog.level = ERROR\n`);
  const util = (...args: string[]) =>
    execFileSync(tool, [...args, '--pin', options.pin], { env: { SOFTHSM2_CONF: configuration }, stdio: 'pipe' });
  util('--init-token', '--free', '--label', options.token, '--so-pin', 'officer-pin');
  return {
    options,
    tokens,
    env: {
      SOFTHSM2_CONF: configuration,
      COUNTERSIGN_PKCS11_MODULE: options.module,
      COUNTERSIGN_PKCS11_TOKEN: options.token,
      COUNTERSIGN_PKCS11_PIN: options.pin,
    },
    /** Puts a PEM key in, as whoever runs an HSM would. */
    put(label: string, pem: string | Buffer) {
      writeFileSync(join(folder, 'key.pem'), pem);
      const id = Buffer.from(label).toString('hex');
      util('--import', join(folder, 'key.pem'), '--token', options.token, '--label', label, '--id', id);
    },
    remove: () => removeFolder(folder),
  };
}
