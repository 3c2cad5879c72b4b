import { z } from 'zod';
import { id, instant, line, webUrl } from '../schemas.js';
import { certificateProblems } from '../pki/schemas.js';
import { certificateFacts, demands } from './credential.js';

/** PINs travel to this address, so it is encrypted unless it never leaves the machine. */
export function isProtected(url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' || (protocol === 'http:' && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname));
}

const protectedUrl = webUrl
  .refine(isProtected, 'Must be an https address.')
  .refine((url) => !/^[^/]*\/\/[^/]*@/.test(url), 'Must not hold a user name or a password. Put those in "auth".');

const secret = z.string().min(1, 'Must not be empty.').max(4096);
const clientCredentials = z.object({
  type: z.literal('oauth2'),
  clientId: line(),
  tokenUrl: protectedUrl.optional().describe('By default, `oauth2/token` under the address that `info` names.'),
});
const login = z.object({ type: z.literal('basic'), username: line().regex(/^[^:]*$/, 'Must have no colon.') });

const providerAuth = z.discriminatedUnion('type', [
  z.object({ type: z.literal('none') }),
  z.object({ type: z.literal('bearer'), token: line(8192).regex(/^[!-~]*$/, 'Must be ASCII, with no spaces.') }),
  login.extend({ password: secret }),
  clientCredentials.extend({ clientSecret: secret }),
]);

export const providerRequest = z
  .object({
    name: line(100).describe('Signers read it, and a dossier names the provider by it.'),
    url: protectedUrl
      .overwrite((url) => url.replace(/\/+$/, ''))
      .regex(/^[^?#]*\/csc\/v[12]$/, 'Must end in /csc/v1 or /csc/v2.'),
    auth: providerAuth.default({ type: 'none' }).describe('How this service logs in to the provider.'),
  })
  .meta({ id: 'ProviderRequest' });

/** Parsing with it drops the secrets. */
export const providerAnswer = z
  .object({
    id,
    name: z.string(),
    url: z.string(),
    auth: z.discriminatedUnion('type', [z.object({ type: z.enum(['none', 'bearer']) }), login, clientCredentials]),
    createdAt: instant,
    updatedAt: instant,
  })
  .meta({ id: 'Provider' });

export const credentialAnswer = z
  .object({
    id: z.string(),
    qualified: z.boolean().describe('Whether it can sign a dossier at `qes` now.'),
    reason: z.string().nullable().describe('Why it cannot.'),
    certificate: certificateFacts.nullable(),
    demands: demands.nullable(),
    multisign: z.int().nullable().describe('How many files one authorization can cover.'),
    problems: certificateProblems,
  })
  .meta({ id: 'ProviderCredential' });

export type ProviderTerms = z.infer<typeof providerRequest>;
export type Provider = ProviderTerms & Pick<z.infer<typeof providerAnswer>, 'id' | 'createdAt' | 'updatedAt'>;
export type CredentialAnswer = z.infer<typeof credentialAnswer>;
