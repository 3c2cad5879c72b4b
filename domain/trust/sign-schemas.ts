import { z } from 'zod';
import { limits } from '../limits.js';
import { id, line, passwordPart } from '../schemas.js';
import { proofs } from './key-schemas.js';
import { trustLimits } from './limits.js';
import { choices, hashText, keyReference } from './schemas.js';

const profile = line(80).optional().describe('Its name, or `name/version` to insist on that version.');
const timestampAuthorities = z.array(line()).min(1).max(10).optional().describe('By name, in the order to try them.');

const keyTerms = z.object({
  key: keyReference.optional().describe("Its id or name. By default the organization's seal."),
  profile,
  digest: choices.digest.optional().describe('By default sha256.'),
  padding: choices.padding.optional().describe('For an RSA key. By default pkcs1.'),
  reason: line(limits.textLength).optional(),
  ...proofs.shape,
  code: z.string().max(256).optional().describe("The one-time code of a provider's credential."),
});

export type KeyTerms = z.infer<typeof keyTerms>;

const points = z.number().min(0).max(100_000);

const appearance = z.object({
  page: z.int().min(1).optional(),
  x: points.optional(),
  y: points.optional(),
  width: points.positive().optional(),
  height: points.positive().optional(),
  text: line().optional().describe("Shown as handwriting. By default the certificate's name."),
  image: z
    .string()
    .max(Math.ceil(limits.imageBytes * 1.4), 'Must be at most 1 MB.')
    .optional()
    .describe('A PNG, in base64 or as a data URL.'),
});

const lock = z
  .object({ action: z.enum(['all', 'include', 'exclude']), fields: z.array(line(500)).max(1000).optional() })
  .describe('The fields that may not change afterwards: all, those named, or all but those.');

export const signRequest = z
  .object({
    format: choices.format.optional().describe('By default pades for a PDF, xades for XML, and else cades.'),
    level: choices.level.optional().describe('Reached or refused. By default as much of LTA as can be had.'),
    packaging: choices.packaging.optional(),
    ...keyTerms.shape,
    ...passwordPart.shape,
    location: line().optional(),
    appearance: appearance.optional().describe('In points from the top left of the page. With `field`, it has no box.'),
    field: line(500).optional().describe('An empty signature field of the PDF.'),
    certification: z.literal([1, 2, 3]).optional().describe('1 allows no change, 2 filling and signing, 3 notes too.'),
    lock: lock.optional(),
    countersign: z.int().min(0).optional().describe('The file is CAdES. Countersigns its signer at this index.'),
  })
  .meta({ id: 'TrustSignRequest' });

export const signHashRequest = z
  .object({
    hash: hashText.optional().describe('In hex or base64.'),
    hashes: z.array(hashText).min(1).max(trustLimits.hashes).optional(),
    ...keyTerms.shape,
  })
  .refine(({ hash, hashes }) => (hash === undefined) !== (hashes === undefined), 'Send either hash or hashes.')
  .meta({ id: 'SignHashRequest' });

export const signHashAnswer = z.object({
  signature: z.string().optional().describe('For `hash`.'),
  signatures: z.array(z.string()).describe('In base64 and in order. ECDSA values are DER.'),
  digest: choices.digest,
  padding: choices.padding.nullable().describe('Null for ECDSA.'),
  keyId: id.nullable(),
  profile: z.string().nullable(),
  chain: z.array(z.string()).describe("PEM certificates, the key's own first."),
});

export const extendRequest = z.object({
  level: z.enum(['T', 'LT', 'LTA']).optional().describe('Reached or refused. By default as much of LTA as can be had.'),
  timestampAuthorities,
  ...passwordPart.shape,
});

export const timestampRequest = z.object({
  format: z.enum(['tsr', 'tsd', 'pdf']).default('tsr'),
  hash: hashText.optional().describe('In place of a file, for a TSR. In hex or base64.'),
  digest: choices.digest.default('sha256'),
  timestampAuthorities,
  ...passwordPart.shape,
});

export const signatureFieldsAnswer = z.object({
  fields: z.array(
    z.object({
      name: z.string(),
      holds: z.enum(['signature', 'timestamp']).nullable(),
      signable: z.boolean(),
      signerName: z.string().nullable().describe('As the signature claims it.'),
      boxes: z.array(z.object({ page: z.int(), x: z.number(), y: z.number(), width: z.number(), height: z.number() })),
      locks: z.array(z.string()),
    }),
  ),
});
