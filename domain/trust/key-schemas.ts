import { z } from 'zod';
import { invalid } from '../errors.js';
import { isObject } from '../is-object.js';
import { authenticationMethods } from '../one-time-code.js';
import { email, id, instant, line, locale } from '../schemas.js';
import { ownStores } from './key.js';
import { trustLimits } from './limits.js';
import { certificateText, keyName, pin } from './schemas.js';

export const keyAlgorithms = ['RSA-2048', 'RSA-3072', 'RSA-4096', 'P-256', 'P-384', 'P-521'] as const;
export type KeyAlgorithm = (typeof keyAlgorithms)[number];

const subject = z
  .array(z.object({ attribute: line(40).describe('Such as CN, O, OU, C, L or ST.'), value: line() }))
  .min(1, 'Needs at least one part.')
  .max(20);

const codeAddress = z
  .object({ email: email.optional(), phoneNumber: line(40).optional(), locale: locale.optional() })
  .refine((to) => (to.email === undefined) !== (to.phoneNumber === undefined), 'Send either email or phoneNumber.');

const guards = z
  .object({
    pin: pin.min(4, 'Must be at least 4 characters.').optional(),
    reason: z.boolean().optional().describe('Each signature must give a reason.'),
    code: codeAddress.optional().describe('Where the one-time code goes that opens a session.'),
  })
  .meta({ id: 'GuardsRequest' });

export type GuardsRequest = z.infer<typeof guards>;

/** An unknown property is ignored elsewhere. Here that would leave a key unguarded whose owner meant to guard it. */
export function assertGuardsInPlace(json: unknown, isChange = false): void {
  if (!isObject(json)) return;
  const given = (object: object): string[] => Object.keys(object).filter((name) => Reflect.get(object, name) !== null);
  const inside = isObject(json.guards) ? json.guards : null;
  const outside = given(json).filter(
    (name) => /^(reason|code|otp)$/.test(name) || (name === 'pin' && !(isChange && inside)),
  );
  const errors = [
    ...outside.map((path) => ({ path, message: 'Belongs in "guards", as pin, reason or code.' })),
    ...given(inside ?? {}).flatMap((name) => {
      if (!Object.hasOwn(guards.shape, name))
        return { path: `guards.${name}`, message: 'Must be pin, reason or code.' };
      return inside?.[name] === '' ? { path: `guards.${name}`, message: 'Must not be empty.' } : [];
    }),
  ];
  if (errors.length > 0) throw invalid(errors);
}

/** What opens a guarded key. */
export const proofs = z.object({
  pin: pin.optional(),
  session: z.string().max(200).optional().describe('From `POST /trust/v1/keys/{id}/otp/verify`.'),
});

export type Proofs = z.infer<typeof proofs>;

const common = { name: keyName, guards: guards.optional() };

export const newKeyRequest = z
  .object({
    ...common,
    subject,
    algorithm: z.enum(keyAlgorithms).default('RSA-3072'),
    store: z.enum(ownStores).default('local'),
  })
  .meta({ id: 'SigningKeyRequest' });

export const importRequest = z.object({ ...common, password: z.string().max(1024).optional() });

export const certificatesRequest = z.object({
  certificate: certificateText.optional().describe('PEM or base64. It may hold the issuers too, in any order.'),
  chain: z.array(certificateText).max(trustLimits.certificates).optional().describe('Its issuers.'),
});

export const adoptRequest = z.object({
  ...common,
  label: line(200).describe('In the HSM, the key has the label `<organizationId>/<label>`.'),
  ...certificatesRequest.shape,
});

export const linkRequest = z.object({
  name: keyName,
  guards: guards.optional().describe('Only `reason`: the provider asks for its own PIN and code.'),
  provider: line().describe('Its name or id.'),
  credentialId: line(256),
});

export const renewalRequest = z.object({
  thumbprint: z
    .string()
    .max(200)
    // Windows copies an invisible direction mark along.
    .overwrite((typed) => typed.replaceAll(/[\s:\p{Cf}]/gu, '').toLowerCase())
    .regex(/^([\da-f]{40}|[\da-f]{64})$/, "Must be the certificate's SHA-256 or SHA-1, in hex."),
  subject: subject.optional().describe("By default the certificate's."),
  algorithm: z.enum(keyAlgorithms).optional().describe("By default the old pair's."),
  store: z.enum(ownStores).optional().describe("By default the old pair's."),
});

export const keyChange = z.object({
  name: keyName.optional(),
  enabled: z.boolean().optional(),
  seal: z.boolean().optional().describe('Whether it signs dossiers and guarantees. Needs the scope `seal:write` too.'),
  guards: guards.optional().describe('Replaces them all. Pass the present ones with `pin` and `session`.'),
  ...proofs.shape,
});

const store = z.enum([...ownStores, 'csc']);

export const signingKeyAnswer = z
  .object({
    id,
    name: z.string(),
    state: z.enum(['pending', 'active', 'expired', 'revoked', 'locked', 'disabled', 'deleted']),
    enabled: z.boolean(),
    seal: z.boolean(),
    store: store.nullable(),
    thumbprint: z.string().nullable().describe("The certificate's SHA-256."),
    certificate: z
      .object({
        subject: z.string(),
        issuer: z.string(),
        serialNumber: z.string(),
        algorithm: z.string(),
        notBefore: instant,
        notAfter: instant,
        chain: z.array(z.string()).describe("PEM certificates, the key's own first."),
      })
      .nullable(),
    csr: z.string().nullable().describe('PEM, while a pair waits for its certificate.'),
    guards: z.object({
      pin: z.boolean(),
      reason: z.boolean(),
      code: z.object({ method: z.enum(authenticationMethods), address: z.string() }).nullable(),
    }),
    uses: z.int(),
    lastUsedAt: instant.nullable(),
    problems: z.array(z.object({ code: z.string(), detail: z.string(), since: instant })),
    createdAt: instant,
  })
  .meta({ id: 'SigningKey' });

export type SigningKeyAnswer = z.infer<typeof signingKeyAnswer>;

export const useAnswer = z
  .object({
    id,
    keyId: id.nullable().describe('Null for a seal that is no enrolled key.'),
    thumbprint: z.string(),
    apiKeyId: id.nullable().describe('Who asked. Null for what the service sealed.'),
    kind: z.string().describe('`pades`, `cades`, `xades`, `hash` or `seal`.'),
    hash: z.string().describe('In hex: of the file as it was sent, or else the hash that was signed.'),
    digest: z.string(),
    reason: z.string().nullable(),
    profile: z.string().nullable().describe('`name/version`'),
    createdAt: instant,
  })
  .meta({ id: 'KeyUse' });
