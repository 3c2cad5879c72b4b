/** The values that keys, profiles and signing requests share. */
import { z } from 'zod';
import { id, line } from '../schemas.js';
import { trustLimits } from './limits.js';

export const choices = {
  format: z.enum(['pades', 'cades', 'xades']),
  level: z.enum(['B', 'T', 'LT', 'LTA']),
  packaging: z.enum(['enveloped', 'enveloping', 'detached']),
  digest: z.enum(['sha256', 'sha384', 'sha512']),
  padding: z.enum(['pkcs1', 'pss']),
};

export const digestBytes = { sha256: 32, sha384: 48, sha512: 64 };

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

/** No hash is as long in hex as in base64, so its length tells which it is. */
export function readHash(text: string, digest: keyof typeof digestBytes): Uint8Array | null {
  const size = digestBytes[digest];
  if (/^[\da-f]+$/i.test(text) && text.length === 2 * size) return Buffer.from(text, 'hex');
  // Hex of a shorter digest can be as long as base64 of this one: SHA-256 in hex, and SHA-384 in base64.
  const bytes = /^[\w+/-]+={0,2}$/.test(text) && !/^[\da-f]+$/i.test(text) ? Buffer.from(text, 'base64') : null;
  return bytes?.length === size ? bytes : null;
}
