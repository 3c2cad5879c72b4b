// Timestamp authorities on loopback, all answered by `openssl ts`. The path chooses how each behaves.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { get, makeCertificate, openssl, put } from '../trust/openssl.js';

export const POLICY = '1.3.6.1.4.1.32473.1';

const flip = (bytes: Buffer, at: number) => bytes.fill(bytes[at] ^ 1, at, at + 1);

export async function startOutsideTsa() {
  makeCertificate('outside-root', { extensions: ['basicConstraints=critical,CA:TRUE', 'keyUsage=keyCertSign'] });
  makeCertificate('outside', {
    issuer: 'outside-root',
    extensions: ['extendedKeyUsage=critical,timeStamping', 'keyUsage=critical,digitalSignature'],
  });
  const settings = {
    serial: 'outside.serial',
    signer_cert: 'outside.pem',
    signer_key: 'outside.key',
    signer_digest: 'sha256',
    ess_cert_id_alg: 'sha256',
    default_policy: '1.3.6.1.4.1.32473.2',
    other_policies: POLICY,
    digests: 'sha256,sha384,sha512',
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  put('outside.cnf', ['[tsa]', 'default_tsa=one', '[one]', ...lines, ''].join('\n'));

  const asked: { path: string; authorization?: string }[] = [];
  const server = createServer((request, response) => {
    void buffer(request).then((query) => {
      const path = request.url!.slice(1);
      asked.push({ path, authorization: request.headers.authorization });
      if (path === 'down') return response.writeHead(502).end();
      if (path === 'private' && !request.headers.authorization) return response.writeHead(401).end();
      if (path === 'page') return response.end('<html>Welcome</html>');
      // A query ends with its nonce and then certReq, in three bytes. Its hash is at about byte 22.
      if (path === 'nonce') flip(query, query.length - 4);
      if (path === 'imprint') flip(query, 30);
      put('outside.tsq', query);
      const reply = openssl('ts -reply -config outside.cnf -queryfile outside.tsq');
      return response.end(path === 'signature' ? flip(reply, reply.length - 1) : reply);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    rootPem: String(get('outside-root.pem')),
    asked,
    stop: () => server.close().closeAllConnections(),
  };
}
