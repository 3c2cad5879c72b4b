/** An organization's choice of timestamp authorities (TSAs). */
import { z } from 'zod';
import { id, instant, line, webUrl } from '../schemas.js';

export const BUILT_IN_TSA = 'built-in';
export const MAX_TSAS = 20;

const credentials = z
  .union(
    [
      z.object({
        username: line(200).refine((name) => !name.includes(':'), 'Must have no colon.'),
        password: z.string().max(1000),
      }),
      z.object({ token: z.string().regex(/^[!-~]{1,4000}$/, 'Must be ASCII, with no space.') }),
    ],
    'Must be {username, password} for HTTP Basic, or {token} for a bearer token.',
  )
  .describe('Stored encrypted, and never shown.');

export type TsaCredentials = z.infer<typeof credentials>;

export const tsaRequest = z
  .object({
    name: line(100).describe(`"${BUILT_IN_TSA}", with no \`url\`, stands for the service's own.`),
    url: webUrl
      .refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url), 'Must hold no name or password. Put them in "credentials".')
      .optional(),
    priority: z.int().min(0).max(1_000_000).default(100).describe('The lowest is asked first.'),
    enabled: z.boolean().default(true),
    policy: z
      .string()
      .max(200)
      .regex(/^(?:[01]\.[1-3]?\d|2\.(?:0|[1-9]\d*))(?:\.(?:0|[1-9]\d*))*$/, 'Must be an OID, such as 0.4.0.2023.1.1.')
      .optional(),
    credentials: credentials.optional(),
    root: z.string().max(20_000).optional().describe('The root of its tokens, as PEM or base64 DER.'),
  })
  .superRefine((tsa, context) => {
    const fault = (path: string, message: string): void => context.addIssue({ code: 'custom', path: [path], message });
    if (tsa.name !== BUILT_IN_TSA) {
      if (tsa.url === undefined) fault('url', `Is required, unless the name is "${BUILT_IN_TSA}".`);
      return;
    }
    for (const key of ['url', 'policy', 'credentials', 'root'] as const) {
      if (tsa[key] !== undefined) fault(key, `Must be left out for "${BUILT_IN_TSA}". Or choose another name.`);
    }
  })
  .meta({ id: 'TimestampAuthorityRequest' });

export const tsaAnswer = z
  .object({
    id,
    name: z.string(),
    url: z.string().nullable(),
    priority: z.int(),
    enabled: z.boolean(),
    policy: z.string().nullable(),
    authentication: z.enum(['none', 'basic', 'bearer']),
    root: z.string().nullable(),
    createdAt: instant,
  })
  .meta({ id: 'TimestampAuthority' });

export interface TsaSettings {
  name: string;
  /** Null for the built-in one. */
  url: string | null;
  priority: number;
  enabled: boolean;
  policy: string | null;
  credentials: TsaCredentials | null;
  /** DER. */
  root: Uint8Array | null;
}

export interface Tsa extends TsaSettings {
  id: string;
  createdAt: Date;
}
