import { z } from 'zod';
import { radiusSettings } from '../assurance/radius-settings.js';
import { isProtected } from '../provider/schemas.js';
import { id, instant, line, webUrl } from '../schemas.js';
import { identityLimits } from './limits.js';
import { matchedFacts } from './provider.js';

const protectedUrl = webUrl
  .refine(isProtected, 'Must be an https address.')
  .refine((url) => !/^[^/]*\/\/[^/]*@/.test(url), 'Must not hold a user name or a password.');

const word = line(200).regex(/^\S*$/, 'Must be one value, with no spaces.');
const claim = line(200);

const common = {
  name: line(100).describe('Signers read it on the button.'),
  level: z.literal([1, 2, 3]).describe('The assurance that a sign-in here gives.'),
  enabled: z.boolean().default(true),
  match: z
    .object({ claim, equals: z.enum(matchedFacts) })
    .describe("The provider's claim, and the fact of the invitee that it must equal."),
  keepClaims: z.array(claim).max(identityLimits.keptClaims).default([]).describe('Also kept as evidence.'),
  nameClaims: z
    .array(claim)
    .min(1)
    .max(4)
    .optional()
    .describe("Joined, they are the person's name. By default, the usual claims for a name."),
};

const oidc = z.object({
  kind: z.literal('oidc'),
  ...common,
  issuer: protectedUrl
    .overwrite((url) => url.replace(/\/\.well-known\/openid-configuration$/, ''))
    .regex(/^[^?#]*$/, 'Must have no query.')
    .refine((url) => !url.includes('/.well-known/'), "Must be the issuer's own address."),
  clientId: line(500),
  clientAuthentication: z.enum(['client_secret_basic', 'client_secret_post']).default('client_secret_basic'),
  scopes: z.array(word).max(20).default(['profile', 'email']).describe('Asked for beside `openid`.'),
  acrValues: z.array(word).max(10).default([]).describe('Demanded: the ID token must name one of them.'),
});

const saml = z.object({
  kind: z.literal('saml'),
  ...common,
  metadata: z.string().max(identityLimits.answerBytes).optional().describe("The provider's metadata, as XML."),
  metadataUrl: protectedUrl.optional().describe('In place of `metadata`. It is read at each sign-in.'),
  issuer: line(1024).optional().describe("The provider's entity id, where the metadata describes several."),
  authnContexts: z.array(word).max(10).default([]).describe('Demanded: the assertion must name one of them.'),
  nameIdFormat: word.optional(),
  certificate: z.string().max(20_000).optional().describe('In PEM. With `privateKey`, our requests are signed.'),
});

const radius = radiusSettings.safeExtend({ kind: z.literal('radius'), ...common });

export const providerRequest = z
  .discriminatedUnion(
    'kind',
    [
      oidc.extend({ clientSecret: z.string().max(4096) }),
      saml
        .extend({ privateKey: z.string().max(20_000).optional().describe('RSA, in PEM, with no password.') })
        .refine(({ metadata, metadataUrl }) => (metadata === undefined) !== (metadataUrl === undefined), {
          path: ['metadata'],
          error: 'Give either this or metadataUrl.',
        })
        .refine(({ certificate, privateKey }) => (certificate === undefined) === (privateKey === undefined), {
          path: ['privateKey'],
          error: 'Give both this and certificate, or neither.',
        }),
      radius,
    ],
    'Must be one of: oidc, saml, radius.',
  )
  .meta({ id: 'IdentityProviderRequest' });

export const secretSettings = ['clientSecret', 'privateKey', 'secret'];

const recorded = {
  id,
  createdAt: instant,
  updatedAt: instant,
  lastFailure: z
    .object({ at: instant, detail: z.string() })
    .nullable()
    .describe('Why the latest sign-in that failed did so, since the settings were saved.'),
};

/** Parsing with it drops the secrets. */
export const providerAnswer = z
  .discriminatedUnion('kind', [
    oidc.extend({ ...recorded, redirectUri: z.string().describe('Register it at the provider.') }),
    saml.extend({
      ...recorded,
      serviceProvider: z
        .object({ entityId: z.string(), acsUrl: z.string(), metadataUrl: z.string() })
        .describe('Register these at the provider.'),
    }),
    z.object({ ...radius.shape, ...recorded }).omit({ secret: true }),
  ])
  .meta({ id: 'IdentityProvider' });

export type ProviderTerms = z.infer<typeof providerRequest> & {
  /** For SAML: its sign-in address answered when this was saved, so silence now means that it is down. */
  wasReached?: boolean;
};
export type ProviderSettings = ProviderTerms & Pick<z.infer<typeof providerAnswer>, keyof typeof recorded>;
export type OidcTerms = Extract<ProviderTerms, { kind: 'oidc' }>;
export type SamlTerms = Extract<ProviderTerms, { kind: 'saml' }>;
