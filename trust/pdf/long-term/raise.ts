// Levels B-T, B-LT and B-LTA (ETSI EN 319 142-1, 5.4 and 6.3), by appending alone.
import { TrustError } from '../../errors.js';
import { timestamperOf } from '../../levels.js';
import { type Digest, type LevelOptions, reaches } from '../../types.js';
import type { FoundTimestamp } from '../../validation/findings.js';
import { sameBytes } from '../../x509/ber.js';
import { openPdf, reopenSigned } from '../reader/open.js';
import type { OpenOptions } from '../types.js';
import { readPades } from '../validation/read-pades.js';
import { Revision } from '../writer/revision.js';
import { stampRevision } from './document-timestamp.js';
import { addValidationData, type Certified } from './security-store.js';

type Options = LevelOptions & OpenOptions & { digest?: Digest | undefined };

/** What a level is to be reached for. */
interface Material {
  signers: Certified[];
  timestamps: FoundTimestamp[];
  /** Each of the signatures has a timestamp. */
  isStamped: boolean;
  /** The file's last signature or timestamp was just made here. */
  isFresh?: boolean;
}

/** Revocation data shows that a key was good at a time only if it is no older. */
function newest(timestamps: FoundTimestamp[]): Date | undefined {
  const times = timestamps.flatMap(({ time }) => time?.getTime() ?? []);
  return times.length > 0 ? new Date(Math.max(...times)) : undefined;
}

export async function raise(bytes: Uint8Array, material: Material, options: Options): Promise<Uint8Array> {
  const { signers, timestamps, isStamped, isFresh } = material;
  const nextRevision = () => new Revision((isFresh ? reopenSigned : openPdf)(bytes, options));
  const level = options.level ?? 'B';
  if (reaches(level, 'T') && !isStamped) {
    const stamped = await stampRevision(nextRevision(), timestamperOf(options), options.digest);
    return raise(
      stamped.bytes,
      { signers, timestamps: [...timestamps, stamped.timestamp], isStamped: true, isFresh: true },
      options,
    );
  }
  if (!reaches(level, 'LT')) return bytes;

  const revision = nextRevision();
  const after = newest(timestamps);
  const hasGrown = await addValidationData(revision, [...signers, ...timestamps], { ...options, after });
  if (level === 'LT') return hasGrown ? revision.write().bytes : bytes;

  const { bytes: archived, timestamp } = await stampRevision(revision, timestamperOf(options), options.digest);
  const isKnown = timestamps.some(({ certificate }) => isSame(certificate, timestamp.certificate));
  if (isKnown) return archived;
  const last = new Revision(reopenSigned(archived, options));
  return (await addValidationData(last, [timestamp], options)) ? last.write().bytes : archived;
}

const isSame = (a: Uint8Array | null, b: Uint8Array | null): boolean => !!a && !!b && sameBytes(a, b);

/** Brings every signature of the file up to the level. At `LTA` it always adds an archive timestamp. */
export async function extendPades(bytes: Uint8Array, options: Options): Promise<Uint8Array> {
  const { signatures, documentTimestamps } = readPades(bytes, { password: options.password, analyse: false });
  if (signatures.length + documentTimestamps.length === 0) {
    throw new TrustError('not_signed', 'The PDF has no signature to extend. Sign it first.');
  }
  for (const [index, { integrity, fault }] of signatures.entries()) {
    if (integrity === 'intact') continue;
    throw new TrustError('signature_invalid', `Signature ${index + 1} is not intact, so it is not extended. ${fault}`);
  }
  const proofs = signatures.map(({ timestamps }) => timestamps.filter(isProof));
  const timestamps = [...new Set([...proofs.flat(), ...documentTimestamps.filter(isProof)])];
  return raise(
    bytes,
    { signers: signatures, timestamps, isStamped: proofs.every(({ length }) => length > 0) },
    options,
  );
}

const isProof = ({ kind, integrity }: FoundTimestamp): boolean => kind !== 'content' && integrity === 'intact';

/**
 * Adds a document timestamp, signed or not, with the validation data of the one before it. That is all that a renewal
 * needs: it asks nothing of the signers' CAs, which may be gone by then.
 */
export function timestampPdf(bytes: Uint8Array, options: Options): Promise<Uint8Array> {
  const { documentTimestamps } = readPades(bytes, { password: options.password, analyse: false });
  const material = { signers: [], timestamps: documentTimestamps.filter(isProof).slice(-1), isStamped: true };
  return raise(bytes, material, { allowMissingRevocation: true, ...options, level: 'LTA' });
}
