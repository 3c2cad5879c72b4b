/** What signing, extending and timestamping a file share. */
import type { Sources } from '../../backends/pdf/sources.js';
import type { CallerAttempt } from '../../commands/context.js';
import { invalid } from '../../domain/errors.js';
import { limits } from '../../domain/limits.js';
import type { Format, Level, LevelOptions, Packaging } from '../../trust/types.js';
import type { PartRules, Parts } from '../http/read-parts.js';
import { callerIn } from '../organization/access.js';

export const PDF = 'application/pdf';
const [XML, ENVELOPE, DETACHED] = ['application/xml', 'application/pkcs7-mime', 'application/pkcs7-signature'];
export const SIGNED_TYPES = [PDF, XML, ENVELOPE, DETACHED];

export const signing = {
  method: 'post' as const,
  access: callerIn('trust'),
  secrets: ['pin', 'session', 'code', 'password'],
};

/** `file`, and these beside it. */
export function fileAnd(...others: string[]): PartRules {
  const { fileBytes, bodyBytes } = limits;
  const names = ['file', ...others];
  return { names, filesPerPart: 1, fileBytes, requestBytes: Math.min(names.length, 2) * fileBytes + bodyBytes };
}

export function fileIn(parts: Parts): Parts[string][number] {
  const [file] = parts.file ?? [];
  if (file) return file;
  const message = "Is required. Send multipart/form-data, as in curl -F 'file=@contract.pdf'.";
  throw invalid([{ path: 'file', message }]);
}

/** A thread takes its input away. */
export const copyOf = ({ bytes }: { bytes: Uint8Array }): Uint8Array<ArrayBuffer> => new Uint8Array(bytes);

/** A level that was asked for is reached or refused. With none, it is LTA with the revocation data that exists. */
export async function levelTerms(
  { trust, who }: CallerAttempt,
  level: Level | undefined,
  authorities: string[] | undefined,
): Promise<Omit<LevelOptions, keyof Sources> & { sources: Sources }> {
  if (level === 'B') return { level, sources: {} };
  const { id } = who.organization;
  const [trustAnchors, timestamper] = await Promise.all([trust.trustAnchors(id), trust.timestamperOf(id, authorities)]);
  const sources = { timestamper, revocation: trust.revocation };
  return { level: level ?? 'LTA', allowMissingRevocation: level === undefined, trustAnchors, sources };
}

export function signedAs(
  given: string,
  { format, packaging }: { format: Format; packaging: Packaging },
): { type: string; name: string } {
  const name = given || 'file';
  if (format === 'pades') return { type: PDF, name };
  if (format === 'xades') return { type: XML, name: packaging === 'enveloped' ? name : `${name}.xades.xml` };
  return packaging === 'detached' ? { type: DETACHED, name: `${name}.p7s` } : { type: ENVELOPE, name: `${name}.p7m` };
}
