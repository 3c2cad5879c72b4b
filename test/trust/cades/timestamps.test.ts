import { describe, expect, test } from '@jest/globals';
import { digestIdentifier, hashOf } from '../../../trust/algorithms.js';
import { CONTENT as TYPES } from '../../../trust/cms/oids.js';
import { extractContent } from '../../../trust/cms/extract.js';
import { createTimestamper } from '../../../trust/timestamp/client.js';
import { readTimestampFile, timestampAs } from '../../../trust/timestamp/files.js';
import { issueToken, timestampFailure } from '../../../trust/timestamp/issue.js';
import { grantedResponse } from '../../../trust/timestamp/response.js';
import { validate } from '../../../trust/validate.js';
import { itemsOf, readBer } from '../../../trust/x509/ber.js';
import { context, integer, octetString, oid, sequence, tagged, utf8String } from '../../../trust/x509/der.js';
import { testAuthority } from '../../support/authority.js';
import { CONTENT, flipped, refusal } from './making.js';

const authority = await testAuthority();
const { timestamper, trustAnchors, revocation, keys } = authority;
const seal = await authority.issue();
const hash = hashOf('sha256', CONTENT);

describe('the client', () => {
  /** An authority that answers rightly, but for `change`. */
  const answering =
    ({ signer = keys.tsa, ...change } = {}) =>
    async (request) => {
      const [, imprint, ...rest] = itemsOf(readBer(request));
      const nonce = rest.find(({ tag }) => tag === 0x02).bytes;
      return grantedResponse(await issueToken(signer, { imprint: imprint.bytes, nonce, now: new Date(), ...change }));
    };
  const forged = async (request) => {
    const response = await answering()(request);
    return flipped(response, response);
  };

  test.each([
    [
      'another hash',
      answering({ imprint: sequence(digestIdentifier('sha256'), octetString(hashOf('sha256'))) }),
      /these bytes/,
    ],
    ['another digest', answering({ imprint: sequence(digestIdentifier('sha512'), octetString(hash)) }), /these bytes/],
    ['another nonce', answering({ nonce: integer(7) }), /nonce/],
    ['no nonce', answering({ nonce: undefined }), /nonce/],
    ['a wrong signature', forged, /does not match/],
    ['a certificate for documents', answering({ signer: seal }), /not for timestamps/],
    ["a time outside its certificate's", answering({ now: new Date('2001-01-01') }), /not valid at the time/],
    ['a web page', async () => Buffer.from('<html>Sign in</html>'), /not an RFC 3161 response/],
  ])('refuses an answer with %s', async (_, exchange, words) => {
    await expect(createTimestamper(exchange).stamp(hash, 'sha256')).rejects.toMatchObject(
      refusal('timestamp_invalid', words),
    );
  });

  test('refuses a token under another policy than it asked for', async () => {
    const stamp = createTimestamper(answering(), { policy: '2.999.1' }).stamp(hash, 'sha256');
    await expect(stamp).rejects.toMatchObject(refusal('timestamp_invalid', /not 2\.999\.1/));
  });

  test('says why an authority gave no token', async () => {
    const refusing = createTimestamper(async () => timestampFailure('systemFailure', 'Out of\ncredit'));
    await expect(refusing.stamp(hash, 'sha256')).rejects.toMatchObject(
      refusal('timestamp_unavailable', /"Out of credit"; it has a fault of its own/),
    );
  });

  test('spends one token to learn their size, and asks again after an outage', async () => {
    let calls = 0;
    const client = createTimestamper((request) =>
      calls++ ? authority.exchange(request) : Promise.reject(new Error('away')),
    );
    await expect(client.tokenSize()).rejects.toMatchObject(refusal('timestamp_unavailable'));
    const [size] = await Promise.all([client.tokenSize(), client.tokenSize()]);
    expect([await client.tokenSize(), calls]).toEqual([size, 2]);
    expect((await client.stamp(new Uint8Array(64), 'sha512')).length).toBeLessThan(size);
  });
});

describe('timestamp files', () => {
  const valid = async (bytes, content?) => (await validate(bytes, { trustAnchors, revocation, content })).valid;
  const integrities = (bytes, content?) =>
    readTimestampFile(bytes, { content }).documentTimestamps.map(({ integrity }) => integrity);

  test('a TSR or a bare token holds for its file alone, and needs it', async () => {
    for (const bytes of [
      await timestampAs(CONTENT, { as: 'tsr', timestamper }),
      await timestamper.stamp(hash, 'sha256'),
    ]) {
      expect([await valid(bytes, CONTENT), await valid(bytes, CONTENT.subarray(1))]).toEqual([true, false]);
      await expect(valid(bytes)).rejects.toMatchObject(refusal('content_required'));
    }
    expect(() => integrities(timestampFailure('badAlg', 'No'), CONTENT)).toThrow(/authority refused/);
  });

  test('a TSD holds its file', async () => {
    const bytes = await timestampAs(CONTENT, { as: 'tsd', name: 'å.txt', digest: 'sha384', timestamper });
    expect([await valid(bytes), await valid(flipped(bytes, CONTENT)), await valid(bytes, hash)]).toEqual([
      true,
      false,
      false,
    ]);
    expect(Buffer.from(extractContent(bytes))).toEqual(CONTENT);
  });

  test("another's TSD may protect its name, leave its file out and be renewed", async () => {
    const stamp = (...parts) => timestamper.stamp(hashOf('sha256', ...parts), 'sha256');
    const metadata = sequence(tagged(0x01, Uint8Array.of(0xff)), utf8String('a.txt'));
    const [crl] = await authority.revocation.crls(keys.tsa.certificate, authority.root);
    const pair = sequence(await stamp(metadata, CONTENT), crl);
    const address = tagged(0x16, Buffer.from('https://example.com/a'));
    const envelope = sequence(integer(1), address, metadata, context(0, pair, sequence(await stamp(pair))));
    const bytes = sequence(oid(TYPES.timestampedData), context(0, envelope));

    expect(await valid(bytes, CONTENT)).toBe(true);
    expect(integrities(flipped(bytes, metadata), CONTENT)).toEqual(['broken', 'intact']);
    expect(integrities(flipped(bytes, crl), CONTENT)).toEqual(['intact', 'broken']);
  });
});
