/** Signature profiles. A version never changes, so `name/version` in a signature says what it was made under. */
import { z } from 'zod';
import { type InputError, invalid } from '../errors.js';
import { id, instant, line, webUrl } from '../schemas.js';
import { certificateText, choices, hashAt, hashText, keyReference, label } from './schemas.js';

const rule = <Value extends z.ZodType<string>>(value: Value, what: string) =>
  z
    .union([value, z.array(value).min(1).max(50)], `Must be ${what}, or a list of such values.`)
    .optional()
    .describe('One value is forced. With a list of several, the request must choose one.');

const oneOf = <const Values extends readonly string[]>(values: Values) =>
  rule(z.enum(values), `one of ${values.join(', ')}`);

const policy = z.object({
  oid: z
    .string()
    .max(200)
    .regex(/^([01]\.[1-3]?\d|2\.(0|[1-9]\d*))(\.(0|[1-9]\d*))+$/, 'Must be an object identifier, such as 2.999.1.'),
  hash: hashText.describe("Of the policy's document, in hex or base64."),
  digest: choices.digest.default('sha256'),
  url: webUrl.regex(/^[!-~]+$/, 'Must be ASCII. Escape other characters with %.').optional(),
});

export const profileTerms = z.object({
  description: line(1000).optional(),
  format: oneOf(choices.format.options),
  level: oneOf(choices.level.options),
  packaging: oneOf(choices.packaging.options),
  digest: oneOf(choices.digest.options),
  padding: oneOf(choices.padding.options),
  key: rule(keyReference, 'the id or the name of a key, or "seal"'),
  policy: policy.optional(),
  timestampAuthorities: z.array(line()).min(1).max(10).optional().describe('By name, in the order to try them.'),
  requiredIssuers: z
    .array(certificateText)
    .min(1)
    .max(20)
    .optional()
    .describe("The key's chain must lead to one of these certificates."),
});

export type ProfileTerms = z.infer<typeof profileTerms>;

export const profileRequest = z.object({ name: label, ...profileTerms.shape }).meta({ id: 'ProfileRequest' });

export const profileAnswer = z
  .object({ id, name: z.string(), version: z.int(), enabled: z.boolean(), ...profileTerms.shape, createdAt: instant })
  .meta({ id: 'Profile' });

export type Profile = z.infer<typeof profileAnswer>;

const RULES = ['format', 'level', 'packaging', 'digest', 'padding', 'key'] as const;
type Rule = (typeof RULES)[number];

export type Choices = { [Name in Rule]?: Exclude<ProfileTerms[Name], unknown[]> };

export const allowedBy = (value: string | string[] | undefined): string[] => [...new Set([value ?? []].flat())];

export const labelOf = ({ name, version }: Pick<Profile, 'name' | 'version'>): string => `${name}/${version}`;

/** What was asked, with what the profile forces. A key is given by its id. */
export function choose(profile: Profile, asked: Choices): Choices {
  const errors: InputError[] = [];
  const chosen = RULES.map((name) => {
    const allowed = allowedBy(profile[name]);
    const value = asked[name] ?? (allowed.length === 1 ? allowed[0] : undefined);
    if (allowed.length > 0 && !allowed.includes(value ?? '')) {
      const wanted = allowed.length === 1 ? `${allowed[0]}, or left out` : `one of: ${allowed.join(', ')}`;
      errors.push({ path: name, message: `Under the profile ${labelOf(profile)} it must be ${wanted}.` });
    }
    return [name, value];
  });
  if (errors.length > 0) throw invalid(errors, 'profile_violated');
  return Object.fromEntries(chosen) as Choices;
}

/** What goes around a bare signature is the caller's work, so a profile can promise nothing about it. */
export function assertFitForHashes(profile: Profile): void {
  const term = (['format', 'level', 'packaging', 'policy', 'timestampAuthorities'] as const).find(
    (name) => profile[name] !== undefined,
  );
  if (!term) return;
  const message = `${labelOf(profile)} sets "${term}", which a bare hash cannot honour. Sign the file, or use another profile.`;
  throw invalid([{ path: 'profile', message }], 'profile_violated');
}

const PACKAGINGS = {
  pades: ['enveloped'],
  cades: ['enveloping', 'detached'],
  xades: ['enveloped', 'enveloping', 'detached'],
};

/** A version cannot be mended afterwards, so whatever it allows must be possible under it. */
export function assertSatisfiable({ format, packaging, policy: cited }: ProfileTerms): void {
  if (cited) hashAt('policy.hash', cited.hash, cited.digest);
  const allowed = allowedBy(packaging);
  const stuck = [format ?? []].flat().find((one) => !PACKAGINGS[one].some((kind) => allowed.includes(kind)));
  if (stuck && allowed.length > 0) {
    throw invalid([{ path: 'packaging', message: `Must allow ${PACKAGINGS[stuck].join(' or ')} for ${stuck}.` }]);
  }
}
