// A timestamp of any file: the authority's response (TSR), its bare token, or an envelope with the file (TSD, RFC 5544).
import { digestOf, hashOf } from '../algorithms.js';
import { chooseContent, contentRequired, describeContent, type ReadOptions } from '../cms/cades-file.js';
import { contentOf } from '../cms/check-signer.js';
import { CONTENT } from '../cms/oids.js';
import { coverageOf } from '../cms/read.js';
import { fieldsOfContent, optional, tooMany } from '../cms/structure.js';
import { unwrap } from '../cms/unwrap.js';
import { noData } from '../cms/validation-data.js';
import { TrustError } from '../errors.js';
import type { Digest, Timestamper } from '../types.js';
import type { Findings } from '../validation/findings.js';
import { damaged, expectTag, isOctetString, itemsOf, readNumber, readOctets, TAG } from '../x509/ber.js';
import { context, integer, octetString, oid, sequence, tagged, utf8String } from '../x509/der.js';
import { grantedResponse, parseResponse } from './response.js';
import { checkToken, imprintOf } from './token.js';

const MAX_TIMESTAMPS = 100;

export interface TimestampFileOptions {
  as: 'tsr' | 'tsd';
  /** The file's name, for a TSD. The timestamp does not cover it. */
  name?: string | undefined;
  digest?: Digest | undefined;
  timestamper: Timestamper;
}

export async function timestampAs(bytes: Uint8Array, options: TimestampFileOptions): Promise<Uint8Array> {
  const { as, name, timestamper } = options;
  if (as !== 'tsr' && as !== 'tsd') {
    throw new TrustError('option_invalid', `A timestamp file is tsr or tsd, not "${String(as)}".`);
  }
  const digest = digestOf(options);
  const token = await timestamper.stamp(hashOf(digest, bytes), digest);
  if (as === 'tsr') return grantedResponse(token);
  // With the name outside the hash, the token is also good for the file alone.
  const metadata = name ? [sequence(tagged(TAG.boolean, Uint8Array.of(0)), utf8String(name))] : [];
  const envelope = sequence(integer(1), ...metadata, octetString(bytes), context(0, sequence(token)));
  return sequence(oid(CONTENT.timestampedData), context(0, envelope));
}

interface Evidence {
  content?: Uint8Array | undefined;
  /** Metadata that the first timestamp covers, before the content. */
  metadata?: Uint8Array | undefined;
  /** Each later one covers the `whole` of the one before. */
  stamps: { token: Uint8Array; crl?: Uint8Array | undefined; whole: Uint8Array }[];
}

export function parseEnvelope(bytes: Uint8Array): Evidence {
  const [version, ...fields] = fieldsOfContent(bytes, CONTENT.timestampedData);
  // The address of content that is kept elsewhere is never fetched.
  optional(fields, TAG.ia5String);
  const metadata = optional(fields, TAG.sequence);
  const content = isOctetString(fields[0]) ? readOctets(fields.shift()) : undefined;
  const [evidence, extra] = fields;
  if (readNumber(version) !== 1 || !evidence || extra) throw damaged('it is not laid out as a TSD');
  if (evidence.tag !== TAG.context) {
    throw new TrustError(
      'format_unknown',
      'The TSD holds an evidence record, which is not supported. Ask for RFC 3161 tokens.',
    );
  }
  const stamps = itemsOf(evidence, TAG.context).map((pair) => {
    const [token, crl] = itemsOf(pair);
    return { token: expectTag(token, TAG.sequence).bytes, crl: crl?.bytes, whole: pair.bytes };
  });
  if (stamps.length > MAX_TIMESTAMPS) throw tooMany('timestamps', MAX_TIMESTAMPS);
  const isProtected = metadata && expectTag(itemsOf(metadata)[0], TAG.boolean).content[0];
  return { content, metadata: isProtected ? metadata.bytes : undefined, stamps };
}

function tokenOfResponse(bytes: Uint8Array): Uint8Array {
  const response = parseResponse(bytes);
  if ('token' in response) return response.token;
  throw new TrustError(
    'timestamp_invalid',
    `The file holds no timestamp, since the authority refused: ${response.refusal}. Ask for the timestamp again.`,
  );
}

export function readTimestampFile(bytes: Uint8Array, options: ReadOptions = {}): Findings {
  const { container, ber, problems } = unwrap(bytes, ['tsr', 'token', 'tsd'], 'a TSR, a timestamp token or a TSD');
  const evidence: Evidence =
    container === 'tsd'
      ? parseEnvelope(ber)
      : { stamps: [{ token: container === 'tsr' ? tokenOfResponse(ber) : ber, whole: ber }] };
  const { metadata, stamps } = evidence;
  const chosen = chooseContent(evidence.content, options.content);
  if (!chosen.content) throw contentRequired();
  const what = describeContent(chosen.content, evidence.content) + (metadata ? ', with their name and type' : '');
  const first = metadata ? contentOf(metadata, ...chosen.content.parts) : chosen.content;

  const documentTimestamps = stamps.map(({ token }, index) => {
    const before = stamps[index - 1];
    const covered = before ? contentOf(before.whole) : first;
    return {
      ...checkToken(token, imprintOf(covered), 'document', options.certificates),
      ...coverageOf(before ? `timestamp ${index}, and so all that it covers` : what, covered),
      coversFile: problems.length === 0,
    };
  });
  return {
    format: 'timestamp',
    signatures: [],
    documentTimestamps,
    data: { ...noData(), crls: stamps.flatMap(({ crl }) => (crl ? [crl] : [])) },
    problems: [...problems, ...chosen.problems],
  };
}
