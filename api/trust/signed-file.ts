/** What signing, extending and timestamping a file share. */
import type { Sources } from '../../backends/pdf/sources.js';
import type { CallerAttempt } from '../../commands/context.js';
import type { Format, Level, LevelOptions, Packaging } from '../../trust/types.js';

export const PDF = 'application/pdf';
const [XML, ENVELOPE, DETACHED] = ['application/xml', 'application/pkcs7-mime', 'application/pkcs7-signature'];
export const SIGNED_TYPES = [PDF, XML, ENVELOPE, DETACHED];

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
