import { z } from 'zod';
import { certificatesIn } from '../../commands/trust/certificates.js';
import { invalid } from '../../domain/errors.js';
import { VERIFY_BYTES } from '../../domain/evidence/verification.js';
import { isObject } from '../../domain/is-object.js';
import { trustLimits } from '../../domain/trust/limits.js';
import {
  CERTIFICATE_REQUEST_BYTES,
  certificateAnswer,
  certificateRequest,
  validationAnswer,
  validationRequest,
} from '../../domain/trust/validation-schemas.js';
import { leafOf } from '../../trust/x509/certificate.js';
import type { Form } from '../http/read-form.js';
import { parseJson } from '../http/read-json.js';
import { type Route, route } from '../http/route.js';
import { callerWith } from '../organization/access.js';

const posted = { method: 'post', access: callerWith('trust:read', 'trust:read') } as const;

export async function filesOf(form: Form) {
  const content = form.others.get('content');
  // A browser sends a file input that was left alone as an empty file with no name.
  const isGiven = content && (content.size > 0 || content.name !== '');
  return { bytes: await form.bytes(), content: isGiven ? await content.bytes() : undefined };
}

const listed = (texts: string[]): Uint8Array[] =>
  certificatesIn(texts.map((text, index) => [`trustAnchors[${index}]`, text]));

function parseList(json: string): string[] {
  try {
    return z.array(z.string()).parse(JSON.parse(json));
  } catch {
    throw invalid([{ path: 'trustAnchors', message: 'Must be PEM, base64 DER or a JSON array of those.' }]);
  }
}

async function anchorsOf(form: Form, text: string | undefined): Promise<Uint8Array[] | undefined> {
  const file = form.others.get('trustAnchors');
  if (file && (text !== undefined || file.size > trustLimits.certificateBytes)) {
    throw invalid([
      { path: 'trustAnchors', message: `Send it once, with at most ${trustLimits.certificateBytes} bytes.` },
    ]);
  }
  const sent = file ? Buffer.from(await file.bytes()) : text;
  if (sent === undefined) return undefined;
  return /^\s*\[/.test(sent.toString()) ? listed(parseList(sent.toString())) : certificatesIn([['trustAnchors', sent]]);
}

/** The other routes take their options as JSON in `data`. Ignored here, they would get the verdict on another question. */
function withData(parts: unknown): unknown {
  if (!isObject(parts) || typeof parts.data !== 'string') return parts;
  const { data, ...others } = parts;
  const options = parseJson(Buffer.from(data));
  if (!isObject(options)) throw invalid([{ path: 'data', message: 'Must be an object.' }]);
  const given = Object.entries(options).filter(([, value]) => value !== null);
  // Only as a part of its own is it kept out of an idempotency record.
  if (given.some(([name]) => name === 'password')) {
    throw invalid([{ path: 'data.password', message: 'Send it as the part `password`.' }]);
  }
  const texts = given.map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]);
  return { ...Object.fromEntries(texts), ...others };
}

export const validationRoutes: Route[] = [
  route({
    ...posted,
    path: '/trust/v1/validate',
    operationId: 'validateFile',
    summary: 'Validate the signatures and timestamps of a file, whoever made it',
    description:
      'Takes a PDF, a CAdES or XAdES signature, a TSR or a TSD. A file that is not valid still answers 200. Nothing is kept.',
    fileBytes: VERIFY_BYTES,
    otherFiles: { content: 'What a detached signature or a timestamp is of.', trustAnchors: 'The roots to trust.' },
    body: validationRequest,
    secrets: ['password'],
    expand: async (_context, parts) => withData(parts),
    answer: validationAnswer,
    async handle({ pdf, trust, who, form, body }) {
      const trustAnchors =
        (await anchorsOf(form, body.trustAnchors)) ?? (await trust.trustAnchors(who.organization.id));
      return pdf.run('validate', { ...body, ...(await filesOf(form)), trustAnchors }, { revocation: trust.revocation });
    },
  }),
  route({
    ...posted,
    path: '/trust/v1/certificates/validate',
    operationId: 'validateCertificate',
    summary: "Validate a certificate's path and revocation",
    description: 'A certificate that is not good still answers 200.',
    body: certificateRequest,
    bodyBytes: CERTIFICATE_REQUEST_BYTES,
    answer: certificateAnswer,
    async handle({ authority, pdf, trust, who, body }) {
      const chain = certificatesIn([['certificate', body.certificate]]);
      const ours = (await authority.keys()).flatMap(({ role, certificate }) =>
        role === 'issuing' ? [certificate] : [],
      );
      const input = {
        bytes: new Uint8Array(leafOf(chain)),
        intermediates: [...chain.slice(1), ...body.intermediates.flat(), ...ours],
        crls: body.crls.flat(),
        trustAnchors: body.trustAnchors ? listed(body.trustAnchors) : await trust.trustAnchors(who.organization.id),
        at: body.at,
        requireRevocation: body.requireRevocation,
      };
      return pdf.run('validateCertificate', input, { revocation: trust.revocation });
    },
  }),
];
