import { TrustError } from '../errors.js';
import { parseEnvelope } from '../timestamp/files.js';
import { parseSignedData } from './structure.js';
import { unwrap } from './unwrap.js';

/** The file that an enveloping CAdES signature or a TSD holds. Nothing is verified. */
export function extractContent(bytes: Uint8Array): Uint8Array {
  const { container, ber } = unwrap(bytes, ['signature', 'tsd'], 'a CAdES signature or a TSD');
  const { content } = container === 'tsd' ? parseEnvelope(ber) : parseSignedData(ber);
  if (content) return content;
  throw new TrustError(
    'content_required',
    'The file is detached, so it holds no content. Use the file that it is about.',
  );
}
