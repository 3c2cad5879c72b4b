import { z } from 'zod';
import { id, instant } from '../schemas.js';
import type { Wording } from '../wording/index.js';
import { problemsOf } from './describe.js';
import { methods } from './identified.js';
import { type Person, personAnswer } from './signer.js';
import {
  decisions,
  documentTypes,
  type Identification,
  imageNames,
  reasonCodes,
  returnsLeft,
  states,
  workflowIdOf,
} from './state.js';

const text = z.string().nullable();

const detailsAnswer = z.object({
  documentType: z.enum(documentTypes),
  documentNumber: z.string(),
  documentCountry: z.string(),
  dateOfBirth: text,
  consent: z.object({ text: z.string(), ip: text, userAgent: text }).nullable(),
});

export type Details = z.infer<typeof detailsAnswer>;

/** What is encrypted beside an identification. */
export interface Particulars {
  person: Person;
  locale: string | null;
  ground: string | null;
  /** By the id of a submission. */
  details: Record<string, Details>;
  /** By the id of a verdict. */
  notes: Record<string, string>;
}

const verdictAnswer = z.object({
  decision: z.enum(decisions),
  reasons: z.array(z.object({ code: z.enum(reasonCodes), text: z.string().describe("In the signer's language.") })),
  note: text,
  by: z.object({ via: z.enum(['page', 'api', 'provider']), name: z.string() }),
  at: instant,
});

export const identificationAnswer = z
  .object({
    id,
    signerId: id,
    state: z.enum(states),
    method: z.enum(methods),
    review: z.enum(['staff', 'provider']).nullable(),
    url: text.describe("The person's page."),
    person: personAnswer.nullable().describe('As it was when this began. Null once erased.'),
    vouchedBy: text,
    ground: text,
    submissions: z.array(
      z.object({
        number: z.int(),
        at: instant,
        details: detailsAnswer.nullable().describe('Only where one identification is read with GET.'),
        images: z.array(
          z.object({ name: z.enum(imageNames), type: z.string(), size: z.int(), sha256: z.string(), url: text }),
        ),
        verdict: verdictAnswer.nullable(),
      }),
    ),
    returnsLeft: z.int(),
    expiresAt: instant.nullable(),
    decidedAt: instant.nullable(),
    imagesKeptUntil: instant.nullable(),
    imagesDeletedAt: instant.nullable(),
    erasedAt: instant.nullable(),
    problems: z.array(z.object({ code: z.string(), detail: z.string(), since: instant })),
    workflowId: z.string(),
    createdAt: instant,
  })
  .meta({ id: 'Identification' });

export type IdentificationAnswer = z.infer<typeof identificationAnswer>;

export function present(
  identification: Identification,
  particulars: Particulars | null,
  { wording, publicUrl, url }: { wording: Wording; publicUrl: string; url: string | null },
): IdentificationAnswer {
  const { signerId, imagesDeletedAt, submissions, chores } = identification;
  const own = `${publicUrl}/sign/v1/signers/${signerId}/identifications/${identification.id}`;
  const hasImages = particulars !== null && imagesDeletedAt === null;
  return identificationAnswer.parse({
    ...identification,
    url,
    person: particulars?.person ?? null,
    ground: particulars?.ground ?? null,
    submissions: submissions.map(({ id: key, at, images, verdict }, index) => ({
      number: index + 1,
      at,
      details: particulars?.details[key] ?? null,
      images: images.map((image) => ({
        ...image,
        url: hasImages ? `${own}/submissions/${index + 1}/images/${image.name}` : null,
      })),
      verdict: verdict && {
        ...verdict,
        reasons: verdict.reasons.map((code) => ({ code, text: wording.identification.reasons[code] })),
        note: particulars?.notes[verdict.id] ?? null,
      },
    })),
    returnsLeft: returnsLeft(identification),
    imagesKeptUntil: chores.deleteImages?.at ?? null,
    problems: problemsOf(identification),
    workflowId: workflowIdOf(identification.id),
  });
}

/** Why it was last returned or rejected, as the person reads it. */
export function reasonsIn({ submissions }: Identification, { notes }: Particulars, wording: Wording): string[] {
  const verdict = submissions.at(-1)?.verdict;
  if (!verdict) return [];
  const coded = verdict.reasons.filter((code) => code !== 'other').map((code) => wording.identification.reasons[code]);
  return [...coded, ...(notes[verdict.id]?.split(/[\r\n\u2028\u2029]+/) ?? [])];
}
