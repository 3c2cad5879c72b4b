// certomancer-csc-dummy: someone else's CSC server (version 1, SCAL 2), with a PKI that it makes itself.
import { generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../cli/embedded/ports.js';
import { toPem } from '../../trust/index.js';
import { call, ok } from '../support/client.js';
import { QC_STATEMENTS, qcStatements } from '../support/csc.js';
import { launch, removeFolder, temporaryFolder } from '../support/stack.js';
import { toolPath } from '../support/tools.js';

const usage = (...params: string[]) => ({
  id: 'key_usage',
  critical: true,
  'smart-value': { schema: 'key-usage', params },
});
const qualified = {
  id: QC_STATEMENTS,
  'smart-value': { schema: 'der-bytes', params: Buffer.from(qcStatements()).toString('hex') },
};
const validity = { 'valid-from': '2020-01-01T00:00:00+0000', 'valid-to': '2090-01-01T00:00:00+0000' };
const NAMES = { root: 'Example Qualified Root', ada: 'Ada Quill', bo: 'Bo Quill', plain: 'Cy Plain' };

/** Its credentials are `pki/ada` (RSA) and `pki/bo` (ECDSA), which are qualified, and `pki/plain`. */
export async function startCertomancer() {
  const folder = temporaryFolder();
  const labels = Object.keys(NAMES);
  for (const label of labels) {
    const { privateKey } =
      label === 'ada'
        ? generateKeyPairSync('rsa', { modulusLength: 2048 })
        : generateKeyPairSync('ec', { namedCurve: 'P-256' });
    writeFileSync(join(folder, label), privateKey.export({ type: 'pkcs8', format: 'pem' }));
  }
  const leaf = (...more: object[]) => ({ issuer: 'root', validity, extensions: [usage('non_repudiation'), ...more] });
  const authority = [{ id: 'basic_constraints', critical: true, value: { ca: true } }, usage('key_cert_sign')];
  const pki = {
    keyset: 'keys',
    entities: Object.fromEntries(Object.entries(NAMES).map(([label, name]) => [label, { 'common-name': name }])),
    certs: {
      root: { issuer: 'root', validity, extensions: authority },
      ada: leaf(qualified),
      bo: leaf(qualified),
      plain: leaf(),
    },
  };
  const keys = Object.fromEntries(labels.map((label) => [label, { path: label }]));
  // JSON is YAML.
  writeFileSync(join(folder, 'pki.yml'), JSON.stringify({ keysets: { keys: { keys } }, 'pki-architectures': { pki } }));

  const port = await freePort();
  const server = launch([toolPath('certomancer-csc'), join(folder, 'pki.yml'), String(port), '2'], {
    env: { PYTHONUNBUFFERED: '1' },
  });
  const stop = () => server.kill().then(() => removeFolder(folder));
  const url = `http://localhost:${port}/csc/v1`;
  try {
    await server.prints(/Running on/);
    const { cert } = await ok(call('POST', `${url}/credentials/info`, { credentialID: 'pki/root' }));
    return { url, rootPem: toPem(Buffer.from(cert.certificates[0], 'base64')), output: server.output, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
