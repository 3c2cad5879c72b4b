/** The values that every business area's requests and answers are made of. */
import { isSupportedCountry } from 'libphonenumber-js';
import { z } from 'zod';
import { limits } from './limits.js';

export const id = z.guid('Must be an id, as the API gave it.').toLowerCase();

export const instant = z.iso.datetime();

export const line = (max: number = limits.nameLength): z.ZodString =>
  z
    .string()
    .trim()
    .min(1, 'Must not be empty.')
    .max(max, `Must be at most ${max} characters.`)
    .refine((text) => !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(text), 'Must be one line, with no control characters.');

export const lines = (max: number = limits.messageLength): z.ZodString =>
  z
    .string()
    .trim()
    .max(max, `Must be at most ${max} characters.`)
    .refine((text) => !/(?![\t\n\r])[\p{Cc}\p{Cs}]/u.test(text), 'Must have no control characters.');

const EMAIL = /^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\p{N}\p{M}-]+(\.[\p{L}\p{N}\p{M}-]+)+$/u;

export const email = z
  .string()
  .trim()
  .max(254)
  .refine((text) => EMAIL.test(text), 'Must be one mail address, such as ada@example.com.');

export const seconds = z
  .int('Must be a whole number of seconds.')
  .min(1, 'Must be at least 1 second.')
  .max(limits.durationSeconds, `Must be at most ${limits.durationSeconds} seconds (five years).`);

export const webUrl = z
  .url({ protocol: /^https?$/, error: 'Must be an http or https address.' })
  .max(2000)
  .refine((url) => !/[\p{Cc}\p{Cs}]/u.test(url), 'Must have no control characters.');

function accepts(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

export const locale = z
  .string()
  .max(35)
  .overwrite((tag) => tag.trim().replaceAll('_', '-'))
  .refine((tag) => accepts(() => new Intl.Locale(tag)), 'Must be a language tag, such as en-US.');

export const timeZone = z
  .string()
  .max(64)
  .refine(
    (zone) => accepts(() => new Intl.DateTimeFormat('en', { timeZone: zone })),
    'Must be an IANA time zone, such as Europe/Amsterdam.',
  );

export const problemAnswer = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    message: z.string(),
    code: z.string(),
    errors: z.array(z.object({ path: z.string(), message: z.string() })).optional(),
  })
  .meta({ id: 'Problem' });

export const eventAnswer = z
  .object({
    sequence: z.int(),
    type: z.string(),
    at: instant,
    data: z.record(z.string(), z.unknown()),
    dataHash: z.string(),
    hash: z.string(),
    erased: z.literal(true).optional().describe('Its data went with its record, and `dataHash` stands for it.'),
  })
  .meta({ id: 'Event' });

export const country = z
  .string()
  .toUpperCase()
  .refine(isSupportedCountry, 'Must be a country code of two letters, such as NL.');

const isoMoment = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** An instant or a date in a query, where a "+" that was not escaped arrives as a space. */
export const moment = z
  .string()
  .overwrite((text) => text.replace(' ', '+'))
  .refine((text) => isoMoment.safeParse(text).success && /^[1-8]/.test(text), 'Must be an ISO 8601 instant or date.');

/** The text part that goes with an uploaded file. */
export const passwordPart = z.object({ password: z.string().max(1024).optional() });

export const signatureFormats = ['pades', 'xades', 'cades'] as const;
