// Reads a CMS signature of any producer, with its timestamps and countersignatures.
import type { Packaging, ValidationData } from '../types.js';
import type { Coverage, FoundSignature, FoundTimestamp } from '../validation/findings.js';
import { readOid, sameBytes, type Ber } from '../x509/ber.js';
import { OLD_ARCHIVES, type Archived } from './archive.js';
import {
  CHANGED,
  checkSigner,
  contentOf,
  failed,
  unreadable,
  withFault,
  withWeaknesses,
  type Content,
  type Verdict,
} from './check-signer.js';
import { readClaims } from './claims.js';
import { ATTRIBUTE } from './oids.js';
import { MAX_SIGNERS, parseSignedData, parseSignerInfo, tooMany, valuesOf } from './structure.js';
import type { SignedData, SignerInfo } from './structure.js';
import { countTimestamps, readTimestamps } from './timestamps.js';
import { dataOfFile, dataOfSigner, joinData, noData } from './validation-data.js';

export type CmsSignature = Omit<FoundSignature, keyof Coverage>;

const MAX_TIMESTAMPS = 500;
const MAX_HASHED_GB = 4;

const sizeOf = (parts: (Uint8Array | undefined)[]) => parts.reduce((sum, part) => sum + (part?.length ?? 0), 0);

/** About the most bytes that checking a signature goes over, beside the hashes of the content that all of them share. */
function effortOf({ cms, signer, content }: Archived, timestamps: number): number {
  const own = sizeOf([...signer.fields, ...signer.unsigned.map(({ whole }) => whole.bytes), cms.certificates?.bytes]);
  const whole = sizeOf([...content.parts, cms.encapsulated.bytes, cms.crls?.bytes]);
  const passes = OLD_ARCHIVES.flatMap((type) => valuesOf(signer.unsigned, type)).length + (signer.signedSet ? 0 : 1);
  return 2 * ((timestamps + 1) * own + passes * whole);
}

/** A signature that covers `content` and nothing else. */
export const coverageOf = (what: string, content: Content): Coverage => ({
  covers: [{ what, sha256: Buffer.from(content.hash('sha256')).toString('hex') }],
  coversFile: true,
  changesAfter: 'none',
  changes: [],
  field: null,
});

const nothingBut = (verdict: Verdict): CmsSignature => ({
  ...verdict,
  ...readClaims([]),
  data: noData(),
  packaging: 'detached',
  certification: null,
  timestamps: [],
  countersignatures: [],
});

/** Reads the signatures of one file, within one set of limits. `certificates` are for those that the file lacks. */
export class SignatureReader {
  private readonly data: ValidationData;
  /** How many were read, with countersignatures. */
  signatures = 0;
  private timestamps = 0;
  private effort = 0;

  constructor(
    private readonly cms: SignedData,
    private readonly certificates: Uint8Array[] = [],
  ) {
    this.data = dataOfFile(cms);
  }

  signature(signer: SignerInfo, content: Content): CmsSignature {
    const packaging = this.cms.content ? 'enveloping' : 'detached';
    return this.read(signer, content, { type: readOid(this.cms.contentType), packaging, outer: [], data: this.data });
  }

  countersignature(value: Ber, parent: SignerInfo, outer: FoundTimestamp[] = [], data = this.data): FoundSignature {
    if (this.signatures >= MAX_SIGNERS) throw tooMany('signatures', MAX_SIGNERS);
    const content = contentOf(parent.signature);
    const coverage = coverageOf('the value of the signature that it countersigns', content);
    let signer: SignerInfo;
    try {
      signer = parseSignerInfo(value);
    } catch (error) {
      this.signatures++;
      return { ...nothingBut(unreadable(error)), ...coverage };
    }
    return { ...this.read(signer, content, { type: null, packaging: 'detached', outer, data }), ...coverage };
  }

  /** `outer` are the archive timestamps of the signatures around it that cover it, and `data` is what those hold. */
  private read(
    signer: SignerInfo,
    content: Content,
    place: { type: string | null; packaging: Packaging; outer: FoundTimestamp[]; data: ValidationData },
  ): CmsSignature {
    const archived = { cms: this.cms, signer, content };
    const timestamps = countTimestamps([...signer.signed, ...signer.unsigned]);
    this.timestamps += timestamps;
    this.effort += effortOf(archived, timestamps);
    if (this.effort > MAX_HASHED_GB * 2 ** 30) throw tooMany('GB to hash', MAX_HASHED_GB);
    if (++this.signatures > MAX_SIGNERS) throw tooMany('signatures', MAX_SIGNERS);
    if (this.timestamps > MAX_TIMESTAMPS) throw tooMany('timestamps', MAX_TIMESTAMPS);

    const data = joinData(place.data, dataOfSigner(signer));
    const pool = [...data.certificates, ...this.certificates];
    const stamps = readTimestamps(archived, pool);
    const countersignatures = valuesOf(signer.unsigned, ATTRIBUTE.countersignature).map((value) => {
      const own = stamps.filter(({ covered }) => covered.has(value)).map(({ found }) => found);
      return this.countersignature(value, signer, [...own, ...place.outer], data);
    });
    return {
      ...checkSigner(signer, content, place.type, pool),
      ...readClaims(signer.signed),
      data,
      packaging: place.packaging,
      certification: null,
      timestamps: [...stamps.map(({ found }) => found), ...place.outer],
      countersignatures,
    };
  }
}

/**
 * The signature value of a PDF, over its byte ranges. What cannot be read is a broken signature. `certificates` are
 * looked at when it or a timestamp lacks its own.
 */
export function readDetachedCms(bytes: Uint8Array, content: Uint8Array[], certificates?: Uint8Array[]): CmsSignature {
  try {
    const cms = parseSignedData(bytes);
    const [signer, second] = cms.signers;
    if (!signer) return nothingBut(failed('broken', 'It names no signer.'));
    if (second)
      return nothingBut(failed('unsupported', 'It uses several signers in one signature, which is not supported.'));

    const reader = new SignatureReader(cms, certificates);
    const ranges = contentOf(...content);
    if (!cms.content) return reader.signature(signer, ranges);
    // adbe.pkcs7.sha1 encloses the SHA-1 of the ranges, and signs that (ISO 32000-1, 12.8.3.3.1).
    const found: CmsSignature = { ...reader.signature(signer, contentOf(cms.content)), packaging: 'detached' };
    return sameBytes(cms.content, ranges.hash('sha1'))
      ? withWeaknesses(found, 'sha1')
      : withFault(found, 'broken', CHANGED);
  } catch (error) {
    return nothingBut(unreadable(error));
  }
}
