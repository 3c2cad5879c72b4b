// Reads a timestamp token (RFC 3161, 2.4.2; RFC 5816).
import { digestIn } from '../algorithms.js';
import { checkSigner, contentOf, unreadable, withFault, withWeaknesses, type Content } from '../cms/check-signer.js';
import { certificateHashes } from '../cms/identity.js';
import { CONTENT } from '../cms/oids.js';
import { parseSignedData, type SignedData, type SignerInfo } from '../cms/structure.js';
import { dataOfFile, dataOfSigner, joinData, noData } from '../cms/validation-data.js';
import type { FoundTimestamp } from '../validation/findings.js';
import { damaged, itemsOf, readBer, readNumber, readOctets, readOid, readTime, sameBytes, TAG } from '../x509/ber.js';

export interface Token {
  cms: SignedData;
  signer: SignerInfo;
  /** The encoded TSTInfo. */
  info: Uint8Array;
  policy: string;
  digest: ReturnType<typeof digestIn>;
  imprint: Uint8Array;
  time: Date;
  /** The encoded INTEGER. */
  nonce: Uint8Array | undefined;
}

export function parseToken(bytes: Uint8Array): Token {
  const cms = parseSignedData(bytes);
  const { content: info, signers } = cms;
  const [signer] = signers;
  if (readOid(cms.contentType) !== CONTENT.tstInfo || !info || !signer || signers.length > 1) {
    throw damaged('it is not a timestamp token');
  }
  const [version, policy, messageImprint, , time, ...rest] = itemsOf(readBer(info));
  if (readNumber(version) !== 1) throw damaged('its timestamp is of an unknown version');
  const [algorithm, imprint] = itemsOf(messageImprint);
  return {
    cms,
    signer,
    info,
    policy: readOid(policy),
    digest: digestIn(algorithm),
    imprint: readOctets(imprint),
    time: readTime(time),
    nonce: rest.find(({ tag }) => tag === TAG.integer)?.bytes,
  };
}

/** Whether the token's imprint, made with this digest, is of what it should cover. */
export type Covers = (token: Token, digest: string) => boolean;

export function imprintOf(content: Content): Covers {
  return ({ imprint }, digest) => sameBytes(imprint, content.hash(digest));
}

/** `certificates` are looked at when the token lacks its own. What cannot be read is a broken timestamp. */
export function checkToken(
  bytes: Uint8Array,
  covers: Covers,
  kind: FoundTimestamp['kind'],
  certificates: Uint8Array[] = [],
): FoundTimestamp {
  try {
    const token = parseToken(bytes);
    const { cms, signer, digest, time } = token;
    const data = joinData(dataOfFile(cms), dataOfSigner(signer));
    const pool = [...data.certificates, ...certificates];
    const found = { ...checkSigner(signer, contentOf(token.info), CONTENT.tstInfo, pool), data, kind, time };
    if (!digest.name)
      return withFault(found, 'unsupported', `It uses the digest ${digest.id}, which is not supported.`);
    if (!covers(token, digest.name)) return withFault(found, 'broken', 'It is not a timestamp of these bytes.');
    if (certificateHashes(signer).length === 0) {
      return withFault(found, 'broken', "It does not sign which certificate is its authority's.");
    }
    return withWeaknesses(found, digest.name);
  } catch (error) {
    return { ...unreadable(error), data: noData(), kind, time: null };
  }
}

/** A token over these bytes. Whether its certificate is trusted, and for timestamps, is not asked here. */
export function readToken(
  token: Uint8Array,
  covered: Uint8Array[],
  kind: FoundTimestamp['kind'],
  certificates?: Uint8Array[],
): FoundTimestamp {
  return checkToken(token, imprintOf(contentOf(...covered)), kind, certificates);
}
