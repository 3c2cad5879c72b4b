/** What the validation routes take and give. */
import { z } from 'zod';
import { instant, moment, passwordPart } from '../schemas.js';
import { trustLimits } from './limits.js';
import { certificateText, choices } from './schemas.js';

/** For a request with CRLs, which can be large. */
export const CERTIFICATE_REQUEST_BYTES = 20 * 1024 * 1024;
const MAX_POOL = 1000;

const at = moment
  .transform((text) => new Date(text))
  .optional()
  .describe('The moment to judge for. Now by default.');
const REQUIRE = 'A certificate is not good unless OCSP or a CRL says that it was not revoked.';
const ANCHORS = "The roots to trust, in place of the service's own.";

/** PEM may hold several. What the DER is, is for the validator to find. */
function derValuesIn(text: string): Uint8Array[] {
  const blocks = text.split(/-----BEGIN [A-Z\d ]{1,40}-----/).slice(1);
  const bodies = blocks.length > 0 ? blocks.map((block) => block.split('-----END ')[0] ?? '') : [text];
  const values = bodies.map((body) => (/[^\s\w+/=-]/.test(body) ? Buffer.alloc(0) : Buffer.from(body, 'base64')));
  return values.every((value) => value[0] === 0x30) ? values.map((value) => new Uint8Array(value)) : [];
}

const pool = z
  .array(
    z
      .string()
      .transform(derValuesIn)
      .refine((values) => values.length > 0, 'Must be base64 DER or PEM.'),
  )
  .max(MAX_POOL)
  .default([]);

export const validationRequest = passwordPart.extend({
  at,
  requireRevocation: z.stringbool({ error: 'Must be true or false.' }).optional().describe(REQUIRE),
  trustAnchors: certificateText
    .optional()
    .describe(`${ANCHORS} PEM, base64 DER or a JSON array of those, as text or as a file.`),
});

export const certificateRequest = z.object({
  certificate: certificateText.describe('Base64 DER or PEM. Any further certificates in a PEM count as intermediates.'),
  intermediates: pool.describe('In any order. They are not trusted for being here.'),
  crls: pool,
  trustAnchors: z.array(certificateText).max(trustLimits.certificates).optional().describe(ANCHORS),
  at,
  requireRevocation: z.boolean().optional().describe(REQUIRE),
});

const text = z.string().nullable();
const sentences = z.array(z.string());

const status = z
  .enum([
    'GOOD',
    'EXPIRED',
    'NOT_YET_VALID',
    'INVALID_SIGNATURE',
    'SELF_SIGNED',
    'INVALID_PATH',
    'INTERNAL_ERROR',
    'CRL_STATUS_REVOKED',
    'CRL_MISSING',
    'CRL_ERROR',
    'OCSP_STATUS_REVOKED',
    'OCSP_STATUS_UNKNOWN',
    'OCSP_MISSING',
    'OCSP_ERROR',
  ])
  .meta({ id: 'CertificateStatus' });

const certificate = z.object({
  subject: z.string(),
  commonName: text,
  issuer: z.string(),
  serialNumber: z.string(),
  notBefore: instant,
  notAfter: instant,
  fingerprint: z.string().describe('SHA-256, in hex.'),
  algorithm: z.string(),
});

const revocation = z.object({
  source: z.enum(['ocsp', 'crl']),
  asOf: instant,
  revokedAt: instant.nullable(),
  reason: text,
});

const path = z
  .array(certificate.extend({ revocation: revocation.nullable() }).meta({ id: 'PathEntry' }))
  .describe('From the certificate to its trust anchor. Empty when it leads to none.');

const qualified = z.object({
  claimed: z
    .object({
      qualified: z.boolean(),
      qscd: z.boolean(),
      types: z.array(z.enum(['signature', 'seal', 'website'])),
      legislation: z.array(z.string()),
      limit: z.object({ currency: z.string(), amount: z.string() }).nullable(),
      retentionYears: z.number().nullable(),
      disclosureUrls: z.array(z.string()),
    })
    .meta({ id: 'QualifiedStatements', description: 'What the certificate says of itself. Anyone can write it.' }),
  confirmed: z.boolean().describe('It holds, and a trusted list gave its issuer the qualified status at the time.'),
});

export const certificateAnswer = z
  .object({ status, detail: z.string(), warnings: sentences, certificate, path, qualified })
  .meta({ id: 'CertificateValidation' });

const verdict = z.object({
  valid: z.boolean(),
  integrity: z
    .enum(['intact', 'broken', 'unsupported'])
    .describe('Whether the digests and the signature value verify.'),
  certificateStatus: status,
  trusted: z.boolean().nullable(),
  certificate: certificate.nullable(),
  path,
  qualified: qualified.nullable(),
  algorithm: text,
  problems: sentences.describe('Why it is not valid.'),
  warnings: sentences,
});

const coverage = {
  covers: z.array(
    z.object({
      what: z.string(),
      sha256: z.string(),
      content: z.string().optional().describe('For XML: the bytes that were digested, in base64.'),
    }),
  ),
  coversFile: z.boolean().describe('Nothing but signatures and their validation data lies outside it.'),
  changesAfter: z.enum(['none', 'allowed', 'suspicious']),
  changes: sentences,
  field: text.describe('The name of its PDF field, or its XML `Id`.'),
};

const timestamp = verdict.extend({
  kind: z.enum(['content', 'signature', 'references', 'archive', 'document']),
  time: instant.nullable().describe('Proven only if the timestamp is valid.'),
  authority: text,
});

const signature = verdict.extend({
  ...coverage,
  signerName: text.describe('As the signature states it, or else the name in its certificate.'),
  signedAt: instant.nullable().describe('As the signer claims it, or else `provenAt`.'),
  provenAt: instant.nullable().describe('The earliest time at which a valid timestamp shows that it existed.'),
  level: choices.level,
  packaging: choices.packaging,
  reason: text,
  location: text,
  policy: text,
  profile: text,
  certification: z.number().nullable().describe('The DocMDP level, if it certifies a PDF.'),
  timestamps: z.array(timestamp.meta({ id: 'ValidatedTimestamp' })),
  countersignatures: z.array(z.unknown()).describe('Each has the shape of a signature.'),
});

export const validationAnswer = z
  .object({
    valid: z.boolean().describe('There is a signature (in a timestamp file, a token), and everything holds.'),
    format: z.enum([...choices.format.options, 'timestamp']),
    signatures: z.array(signature).describe('In signing order.'),
    documentTimestamps: z.array(timestamp.extend(coverage)),
    problems: sentences.describe('Every reason why it is not valid.'),
  })
  .meta({ id: 'Validation' });
