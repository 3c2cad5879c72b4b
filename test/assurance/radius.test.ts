import { createHash } from 'node:crypto';
import { afterAll, afterEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { addressGuard, LOOPBACK_RANGES } from '../../backends/http/addresses.js';
import { createHttpClient } from '../../backends/http/client.js';
import { describeAttributes } from '../../backends/identity/radius-attributes.js';
import { encodeRequest, readReply } from '../../backends/identity/radius-packet.js';
import { askRadius } from '../../backends/identity/radius.js';
import { radiusSettings } from '../../domain/assurance/radius-settings.js';
import { testWith } from '../support/tools.js';
import { LONG_PASSCODE, SECRET, startFreeRadius, startRelay, udpSocket } from './freeradius.js';

const withServer = testWith('freeradius');
const guard = createHttpClient(addressGuard(LOOPBACK_RANGES));
let started;
const server = () => (started ??= startFreeRadius());
afterAll(async () => (await started)?.stop());

const stops = [];
afterEach(() => stops.splice(0).forEach((stop) => stop()));
async function relayed() {
  const relay = await startRelay((await server()).port);
  stops.push(relay.stop);
  return relay;
}

const at = (ports, more = {}) =>
  radiusSettings.parse({ servers: ports.map((port) => ({ host: '127.0.0.1', port })), secret: SECRET, ...more });
const brief = { timeoutSeconds: 0.2, tries: 1 };
let serial = 770_000;
const bob = () => ({ userName: 'bob', passcode: String((serial += 1)) });

withServer('a challenge is answered with its state, and the reply is kept without its secrets', async () => {
  const settings = at([(await server()).port], { withheldAttributes: ['8'] });
  expect(await askRadius(guard, settings, { userName: 'ada', passcode: 'wrong' })).toEqual({ verdict: 'reject' });
  const first = await askRadius(guard, settings, { userName: 'ada', passcode: 'pin-of-ada' });
  expect(first).toMatchObject({ verdict: 'challenge', message: 'Enter the code on token <0042>.' });
  const answer = { userName: 'ada', passcode: '779999', challenge: first.challenge };
  expect(await askRadius(guard, settings, answer)).toEqual({
    verdict: 'accept',
    attributes: {
      'Filter-Id': ['ada@example.com'],
      'Callback-Id': ['Augusta Ada Quill'],
      'Session-Timeout': ['600'],
      Class: ['(8 bytes)'],
      '26.9.1': ['token=0042', 'group=signers'],
    },
  });
  expect(await askRadius(guard, settings, answer)).toEqual({ verdict: 'reject' });
  const long = await askRadius(guard, at([(await server()).port]), { userName: 'bob', passcode: LONG_PASSCODE });
  expect(long.attributes['Framed-IP-Address']).toEqual(['192.0.2.7']);
});

withServer('a lost request or reply is made up for by the same packet, which spends the passcode once', async () => {
  const relay = await relayed();
  relay.onRequest = (datagram) => (relay.requests.length === 1 ? [] : [datagram]);
  relay.onReply = (datagram) => (relay.replies.length === 1 ? [] : [datagram]);
  const answer = await askRadius(guard, at([relay.port], { timeoutSeconds: 0.4, tries: 5 }), bob());
  expect(answer.verdict).toBe('accept');
  expect(relay.requests.length).toBeGreaterThanOrEqual(3);
  expect(new Set(relay.requests.map((packet) => packet.toString('hex'))).size).toBe(1);
  expect([...relay.requests[0].subarray(20, 22)]).toEqual([80, 18]);
});

withServer('a recorded acceptance, with its own id or the new one, does not stand for the refusal', async () => {
  const relay = await relayed();
  const question = bob();
  expect((await askRadius(guard, at([relay.port]), question)).verdict).toBe('accept');
  const [recorded] = relay.replies;
  const withId = (id) => Buffer.concat([Buffer.of(recorded[0], id), recorded.subarray(2)]);
  relay.onReply = (refusal) => [recorded, withId(refusal[1]), refusal];
  expect(await askRadius(guard, at([relay.port]), question)).toEqual({ verdict: 'reject' });
});

withServer('no changed byte of a true reply is accepted, also under a right response authenticator', async () => {
  const relay = await relayed();
  await askRadius(guard, at([relay.port]), bob());
  const [[request], [reply]] = [relay.requests, relay.replies];
  expect(readReply(Buffer.concat([reply, Buffer.alloc(3)]), request, SECRET).verdict).toBe('accept');
  for (const index of reply.keys()) {
    const changed = Buffer.from(reply);
    changed[index] ^= 1;
    expect(readReply(changed, request, SECRET)).toHaveProperty('fault');
    if (index >= 4 && index < 20) continue;
    request.copy(changed, 4, 4, 20);
    createHash('md5').update(changed).update(SECRET).digest().copy(changed, 4);
    expect(readReply(changed, request, SECRET)).toHaveProperty('fault');
  }
});

withServer('a true reply from another port is ignored', async () => {
  const [relay, other] = [await relayed(), await udpSocket()];
  stops.push(() => other.close());
  relay.onReply = (datagram) => (other.send(datagram, relay.clientPort, '127.0.0.1'), []);
  const answer = await askRadius(guard, at([relay.port], { timeoutSeconds: 0.3, tries: 2 }), bob());
  expect(answer).toEqual({ verdict: 'silent', faults: [expect.stringContaining('did not answer')] });
});

withServer('a reply with no Message-Authenticator is no reply', async () => {
  const relay = await relayed();
  // From 3.2.5 on FreeRADIUS adds one by itself, so it is taken out here, as an older server would have written it.
  relay.onReply = (reply) => {
    const bare = Buffer.concat([reply.subarray(0, 20), reply.subarray(38)]);
    bare.writeUInt16BE(bare.length, 2);
    relay.requests[0].copy(bare, 4, 4, 20);
    createHash('md5').update(bare).update(SECRET).digest().copy(bare, 4);
    return [bare];
  };
  const answer = await askRadius(guard, at([relay.port], { timeoutSeconds: 0.4 }), bob());
  expect(answer).toEqual({ verdict: 'silent', faults: ['its reply had no Message-Authenticator'] });
});

withServer('a spare stands in for a silent server, and a challenge goes back to the one that made it', async () => {
  const [silent, spare] = [await relayed(), await relayed()];
  silent.onRequest = () => [];
  const settings = at([silent.port, spare.port], { timeoutSeconds: 0.3 });
  const { challenge } = await askRadius(guard, settings, { userName: 'ada', passcode: 'pin-of-ada' });
  expect((await askRadius(guard, settings, { ...bob(), userName: 'ada', challenge })).verdict).toBe('accept');
  expect(silent.requests).toHaveLength(3);
});

withServer('another secret gets no verdict, and a private address gets no packet', async () => {
  const relay = await relayed();
  const closed = await askRadius(createHttpClient(addressGuard([])), at([relay.port], brief), bob());
  expect(closed).toEqual({ verdict: 'silent', faults: ['the address is in a private network'] });
  expect(relay.requests).toEqual([]);
  const answer = await askRadius(guard, at([relay.port], { ...brief, secret: 'another secret, as long' }), bob());
  expect(answer).toEqual({ verdict: 'silent', faults: [expect.stringContaining('another secret')] });
});

test('any bytes are read without an exception, and never as a verdict', () => {
  const request = encodeRequest({ userName: 'bob', passcode: '1', nasIdentifier: 'tests' }, SECRET);
  const bytes = fc.uint8Array({ maxLength: 60 }).map((array) => Buffer.from(array));
  fc.assert(
    fc.property(bytes, fc.constantFrom(1, 6, 8, 26, 200), (value, type) => {
      const framed = Buffer.concat([Buffer.of(2, request[1], 0, 20 + value.length), Buffer.alloc(16), value]);
      for (const datagram of [value, framed]) expect(readReply(datagram, request, SECRET)).toHaveProperty('fault');
      expect(Object.values(describeAttributes([{ type, value }], [], [])).join()).not.toMatch(/\0/);
    }),
    { seed: 2865, numRuns: 300 },
  );
});

test("the server's word on who it was is never left out", () => {
  const reply = [{ type: 1, value: Buffer.from('mallory') }];
  expect(describeAttributes(reply, ['User-Name'], ['mall'])).toEqual({ 'User-Name': ['mallory'] });
});
