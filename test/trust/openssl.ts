// OpenSSL as a maker of keys and as a judge, in a folder that goes when the test file ends.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from '@jest/globals';
import { toolPath } from '../support/tools.js';

export const folder = mkdtempSync(join(tmpdir(), 'countersign-keys-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

export const put = (name, data) => writeFileSync(join(folder, name), data);
export const get = (name) => readFileSync(join(folder, name));

/** Runs `openssl COMMAND`, with `extra` for arguments that hold spaces. Throws when it fails. */
export const openssl = (command, ...extra) =>
  execFileSync(toolPath('openssl'), [...command.split(' '), ...extra], { cwd: folder, stdio: 'pipe' });

export const P256 = 'ec -pkeyopt ec_paramgen_curve:P-256';

/** Writes NAME.key and NAME.pem, and gives the certificate as DER. */
export function makeCertificate(
  name,
  { key = P256, subject = `/CN=${name}`, issuer = '', days = 30, extensions = [] } = {},
) {
  put('request.cnf', '[req]\ndistinguished_name=name\n[name]\n');
  const signedBy = issuer ? ` -CA ${issuer}.pem -CAkey ${issuer}.key` : '';
  const command = `req -config request.cnf -x509 -utf8 -nodes -days ${days} -newkey ${key} -keyout ${name}.key -out ${name}.pem`;
  openssl(command + signedBy, '-subj', subject, ...extensions.flatMap((extension) => ['-addext', extension]));
  return openssl(`x509 -in ${name}.pem -outform DER`);
}

export const AUTHORITY = ['basicConstraints=critical,CA:TRUE', 'keyUsage=critical,keyCertSign'];
