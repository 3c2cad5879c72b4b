/** What anyone may learn who holds a verification code, a signed file or a report. */
import { z } from 'zod';
import type { Dossier } from '../dossier/state.js';
import { limits } from '../limits.js';
import { instant } from '../schemas.js';
import { finalHashesOf, latestOf, type StoredFile } from '../stored-file.js';
import { readVerificationCode } from '../verification-code.js';
import { outcomes } from './story.js';

/** A signed file is larger than its upload. */
export const VERIFY_BYTES = 2 * limits.fileBytes;

export type Proof = { code: string } | { hash: string };

export const verificationUrl = (publicUrl: string, code: string): string => `${publicUrl}/verify?code=${code}`;

/** Takes the code, or the whole link from a QR code. */
export const codeIn = (typed: string): string => readVerificationCode(/[?&]code=([^&#]*)/.exec(typed)?.[1] ?? typed);

export const verificationQuery = z.object({
  code: z
    .string()
    .max(500)
    .optional()
    .describe(
      'From an audit report or a certificate of authenticity, however it is typed, or the link in its QR code.',
    ),
  hash: z
    .string()
    .regex(/^[0-9a-f]{64}$/i, 'Must be a SHA-256 as 64 hexadecimal digits.')
    .optional()
    .describe('The SHA-256 of a signed file, an audit report or a sealed guarantee.'),
});

export function proofIn({ code, hash }: z.infer<typeof verificationQuery>): Proof | null {
  if (code !== undefined) return hash === undefined ? { code: codeIn(code) } : null;
  return hash === undefined ? null : { hash: hash.toLowerCase() };
}

export const verificationAnswer = z
  .object({
    match: z.enum(['code', 'file', 'auditReport']).describe('What was recognized.'),
    organization: z.string(),
    name: z.string(),
    state: z.enum(outcomes),
    closedAt: instant,
    timeZone: z.string(),
    signers: z.array(z.object({ name: z.string(), signedAt: instant })).describe('Empty unless it was completed.'),
    files: z
      .array(z.object({ name: z.string(), hash: z.string() }))
      .describe('Empty unless it was completed. Who holds one signed file is shown only that one.'),
    auditReportHash: z.string().nullable().describe('Null until the report is sealed, and for the holder of one file.'),
  })
  .meta({ id: 'Verification' });

export type Verification = z.infer<typeof verificationAnswer>;

export function presentVerification(dossier: Dossier, organization: string, proof: Proof): Verification | null {
  const { name, closedAt, timeZone, report } = dossier;
  const state = outcomes.find((outcome) => outcome === dossier.state);
  if (!state || closedAt === null) return null;
  const held = 'hash' in proof ? proof.hash : null;
  const isHeld = (file: StoredFile): boolean => held !== null && finalHashesOf(file).includes(held);
  // Each renewal of its timestamp gives a file a new hash. Who holds an earlier copy is shown that one's.
  const hashOf = (file: StoredFile): string => (isHeld(file) && held) || (latestOf(file) ?? file).hash;
  const match = held === null ? 'code' : report && isHeld(report) ? 'auditReport' : 'file';
  // The signatures on a dossier that came to nothing must not pass for a contract.
  const [invitees, files] = state === 'completed' ? [dossier.invitees, dossier.round.files] : [[], []];
  return {
    match,
    organization,
    name,
    state,
    closedAt,
    timeZone,
    signers: invitees
      .flatMap(({ name, readOnly, answer }) =>
        answer?.state === 'approved' && !readOnly ? [{ name, signedAt: answer.at }] : [],
      )
      .toSorted((a, b) => Date.parse(a.signedAt) - Date.parse(b.signedAt)),
    files: files
      .filter((file) => match !== 'file' || isHeld(file))
      .map((file) => ({ name: file.name, hash: hashOf(file) })),
    // The report's hash would open everything that the report does.
    auditReportHash: match === 'file' || !report ? null : hashOf(report),
  };
}
