import { TrustError } from '../../trust/index.js';
import { type ReadOptions, readSigned } from '../../trust/validate.js';

/** Who signed what. Null unless all of it is intact and nothing else came in. */
function substanceOf(bytes: Uint8Array, password: string | undefined): string | null {
  const { signatures, documentTimestamps, problems } = readSigned(bytes, { password });
  const all = [...signatures, ...documentTimestamps];
  if (problems.length > 0 || all.some((one) => one.integrity !== 'intact' || one.changesAfter === 'suspicious')) {
    return null;
  }
  const told = signatures.map(({ certificate, covers, coversFile }) => [
    Buffer.from(certificate ?? []).toString('base64'),
    covers.map(({ sha256 }) => sha256),
    coversFile,
  ]);
  return JSON.stringify(told);
}

/** No seal names a renewed file, so it must hold the very signatures of the one that the seal does name. */
export function isRenewalOf(original: Uint8Array, renewed: Uint8Array, { password }: ReadOptions): boolean {
  try {
    const substance = substanceOf(renewed, password);
    return substance !== null && substance === substanceOf(original, password);
  } catch (error) {
    if (error instanceof TrustError && !error.code.startsWith('password_')) return false;
    throw error;
  }
}
