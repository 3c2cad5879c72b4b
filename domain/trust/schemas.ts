/** The values that keys, profiles and signing requests share. */
import { z } from 'zod';
import { invalid } from '../errors.js';
import { id, line } from '../schemas.js';
import { trustLimits } from './limits.js';

export const choices = {
  format: z.enum(['pades', 'cades', 'xades']),
  level: z.enum(['B', 'T', 'LT', 'LTA']),
  packaging: z.enum(['enveloped', 'enveloping', 'detached']),
  digest: z.enum(['sha256', 'sha384', 'sha512']),
  padding: z.enum(['pkcs1', 'pss']),
};

const digestBytes = { sha256: 32, sha384: 48, sha512: 64 };

/** Stands for the organization's seal wherever a key is named. */
export const SEAL = 'seal';

/** A profile's name goes into a header and into signatures. */
export const label = z
  .string()
  .trim()
  .regex(/^[A-Za-z0-9][\w.-]{0,63}$/, 'Must be up to 64 letters, digits, dots, hyphens or underscores.');

export const keyName = line(100).refine(
  (name) => name !== SEAL && !id.safeParse(name).success,
  `Must be neither an id nor "${SEAL}".`,
);

export const keyReference = line(100);

export const pin = z.string().max(256);

export const certificateText = z.string().max(trustLimits.certificateBytes);

export const hashText = z.string().trim().max(200);

/** Text that is all hex digits is hex: SHA-256 in hex is as long as SHA-384 in base64, and must not pass for it. */
export function hashAt(path: string, text: string, digest: keyof typeof digestBytes): Uint8Array {
  const isHex = /^([\da-f]{2})+$/i.test(text);
  const bytes = /^[\w+/-]+={0,2}$/.test(text) ? Buffer.from(text, isHex ? 'hex' : 'base64') : null;
  if (bytes?.length === digestBytes[digest]) return new Uint8Array(bytes);
  const message = `Must be a ${digest} hash: ${digestBytes[digest]} bytes, in hex or base64. For another, set "digest".`;
  throw invalid([{ path, message }]);
}
