import { z } from 'zod';
import { line, locale } from '../schemas.js';
import { plainLocale } from '../wording/locales.js';
import { faultOf, slotsOf, type TextsByLocale } from '../wording/texts.js';
import type { Theme } from './brand.js';
import { brandingLimits as limits } from './limits.js';

export interface Branding extends Theme {
  texts: TextsByLocale;
  embedOrigins: string[];
}

const colour = z
  .string()
  .trim()
  .toLowerCase()
  .overwrite((text) => text.replace(/^#?/, '#').replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3'))
  .regex(/^#[0-9a-f]{6}$/, 'Must be a colour in hex, such as #0a5c46.');

export const colors = z.object({
  primary: colour.optional().describe('The header and the main buttons.'),
  accent: colour.optional().describe('Links and highlights. Left out, it is the primary colour.'),
});

/** A URL's host may hold signs, such as `*` and `;`, that mean something in a Content-Security-Policy. */
const ORIGIN = /^https?:\/\/[a-z0-9-]+(\.[a-z0-9-]+)*(:\d+)?$/;

function originOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : null;
  return url && url.href === `${url.origin}/` ? url.origin : '';
}

const origin = z
  .string()
  .max(300)
  .overwrite(originOf)
  .regex(ORIGIN, 'Must be one exact origin, such as https://app.example.com, with no path and no wildcard.');

const texts = z
  .record(z.string(), z.record(z.string().max(200), line(limits.textLength)))
  .superRefine((byLocale, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: 'custom', path, message });
    const tags = Object.keys(byLocale);
    if (tags.length > limits.locales) return refuse([], `Must have at most ${limits.locales} locales.`);
    for (const [tag, strings] of Object.entries(byLocale)) {
      const plain = plainLocale(tag);
      const twin = tags.find((other) => plainLocale(other) === plain);
      if (plain === null) refuse([tag], 'Must be a language tag, such as de or de-CH.');
      else if (twin !== tag) refuse([tag], `Is the same locale as "${twin}". Give it once.`);
      else {
        const slots = slotsOf(plain);
        if (Object.keys(strings).length > slots.size) return refuse([tag], `Must have at most ${slots.size} keys.`);
        for (const [key, text] of Object.entries(strings)) {
          // Looking for what was meant is slow, and no more than this are told.
          if (context.issues.length >= 100) return;
          const fault = faultOf(slots, key, text);
          if (fault) refuse([tag, key], slots.has(key) ? fault : `${fault} GET /sign/v1/branding/texts lists them.`);
        }
      }
    }
  })
  .overwrite((byLocale) =>
    Object.fromEntries(Object.entries(byLocale).map(([tag, strings]) => [plainLocale(tag) ?? tag, strings])),
  );

export const brandingRequest = z
  .object({
    logo: z
      .string()
      .optional()
      .describe(`A PNG or JPEG of at most ${limits.logoBytes / 1024} KB, in base64 or as a data URL.`),
    colors: colors.default({}),
    texts: texts.default({}).describe('By locale, then by key.'),
    embedOrigins: z
      .array(origin)
      .max(limits.embedOrigins, `Must have at most ${limits.embedOrigins} origins.`)
      .overwrite((origins) => [...new Set(origins)])
      .default([])
      .describe('The origins that may show the pages in a frame.'),
  })
  .meta({ id: 'BrandingRequest' });

export const brandingAnswer = z
  .object({
    logo: z.string().nullable().describe('A data URL.'),
    colors: z.object({ primary: z.string().nullable(), accent: z.string().nullable() }),
    texts: z.record(z.string(), z.record(z.string(), z.string())),
    embedOrigins: z.array(z.string()),
  })
  .meta({ id: 'Branding' });

export const textsQuery = z.object({ locale: locale.default('en') });

export const textsAnswer = z
  .array(z.object({ key: z.string(), text: z.string(), placeholders: z.array(z.string()) }))
  .meta({ id: 'Texts' });
