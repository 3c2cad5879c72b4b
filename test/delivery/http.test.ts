import { afterAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { addressGuard } from '../../backends/http/addresses.js';
import { createHttpClient } from '../../backends/http/client.js';
import { receiver } from './receiver.js';

const isPublic = addressGuard([]);
const [strict, lenient] = [createHttpClient(isPublic), createHttpClient(addressGuard(['127.0.0.1']))];
afterAll(() => Promise.all([strict.close(), lenient.close()]));
const get = (url: string, rest = {}) =>
  ({ method: 'GET', url, headers: {}, seconds: 60, answerBytes: 100, ...rest }) as const;

test('addresses that are not public are refused, and their neighbours are not', () => {
  const refused = `0.0.0.0 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.255.0.9 169.254.169.254 168.63.129.16
    172.16.0.0 172.31.255.255 192.0.0.192 192.168.1.1 198.19.0.1 224.0.0.1 255.255.255.255 :: ::1 0:0:0:0:0:0:0:1
    ::10.0.0.1 ::ffff:0:10.0.0.1 64:ff9b:: 64:ff9b:1::1 100::1 2001::1 2002:a00:1:: 2001:db8::1 fc00::1 FD00:EC2::254
    fe80::1 fe80::1%eth0 fec0::1 ff02::1 localhost 010.0.0.1`;
  const allowed = `9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 192.169.0.0
    223.255.255.255 2001:200::1 2a00::1 ::ffff:11.0.0.1 64:ff9b::b00:1`;
  expect(refused.split(/\s+/).filter(isPublic)).toEqual([]);
  expect(allowed.split(/\s+/).filter((address) => !isPublic(address))).toEqual([]);
});

test('an IPv4 address has one verdict in each of its IPv6 spellings', () => {
  const allows = addressGuard(['10.128.0.0/9']);
  const byte = fc.oneof(fc.constantFrom(0, 10, 127, 168, 169, 172, 192, 254), fc.nat(255));
  const property = fc.property(byte, byte, byte, byte, (a, b, c, d) => {
    const dotted = `${a}.${b}.${c}.${d}`;
    const hex = `${(a * 256 + b).toString(16)}:${(c * 256 + d).toString(16)}`;
    for (const prefix of ['::ffff:', '0:0:0:0:0:FFFF:', '64:ff9b::']) {
      expect([allows(prefix + dotted), allows(prefix + hex)]).toEqual([allows(dotted), allows(dotted)]);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test("the operator's list opens what it names and no more", () => {
  const addresses = ['10.1.2.3', '10.2.0.0', '192.168.0.7', '192.168.0.8', 'fd00::1', 'fd01::1'];
  const opened = addresses.filter(addressGuard(['10.1.0.0/16', '192.168.0.7', 'fd00::/16']));
  expect(opened).toEqual(['10.1.2.3', '192.168.0.7', 'fd00::1']);
  expect(addressGuard(['::/1'])('10.0.0.1')).toBe(false);
});

test('no connection is made to loopback, however it is written, unless it is listed', async () => {
  const server = await receiver();
  for (const host of ['127.0.0.1', 'localhost', '2130706433', '0x7f.1', '0177.0.0.1', '[::ffff:127.0.0.1]']) {
    const url = `http://${host}:${server.port}/`;
    expect(await strict.send(get(url))).toEqual({ fault: 'the address is in a private network' });
    expect(await strict.refuses(url)).toBe(true);
  }
  expect(server.connections()).toBe(0);
  expect(await lenient.refuses(server.url)).toBe(false);
  expect(await lenient.send(get(`http://localhost:${server.port}/`))).toMatchObject({ status: 204, isWhole: true });
});

test('a redirect is not followed', async () => {
  const server = await receiver((_request, response) => response.writeHead(307, { Location: '/next' }).end());
  expect(await lenient.send(get(server.url))).toMatchObject({ status: 307 });
  expect(server.requests).toHaveLength(1);
});

test('an answer that never ends is cut off by size or by time', async () => {
  const server = await receiver(({ url }, response) => url !== '/silent' && response.write('x'.repeat(+url.slice(1))));
  const [long, slow, silent] = await Promise.all([
    lenient.send(get(`${server.url}/5000`)),
    lenient.send(get(`${server.url}/5`, { seconds: 2 })),
    lenient.send(get(`${server.url}/silent`, { seconds: 2 })),
  ]);
  expect(long).toMatchObject({ status: 200, body: Buffer.alloc(100, 'x'), isWhole: false });
  expect(slow).toMatchObject({ status: 200, body: Buffer.alloc(5, 'x'), isWhole: false });
  expect(silent).toEqual({ fault: 'there was no answer within 2 seconds' });
});

test('a fault is told in words that name no address', async () => {
  const server = await receiver((_request, response) => response.destroy());
  expect(await lenient.send(get(server.url))).toEqual({ fault: 'the connection was closed with no answer' });
  expect(await lenient.send(get(server.url.replace('http', 'https')))).toEqual({ fault: 'the TLS handshake failed' });
  server.stop();
  expect(await lenient.send(get(server.url))).toEqual({ fault: 'the connection was refused' });
});
