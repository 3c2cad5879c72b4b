import type { z } from 'zod';
import { assertKnownTsas } from '../../commands/trust/profiles.js';
import { invalid } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import { hashAt } from '../../domain/trust/schemas.js';
import { extendRequest, timestampRequest } from '../../domain/trust/sign-schemas.js';
import { TrustError } from '../../trust/errors.js';
import { grantedResponse } from '../../trust/timestamp/response.js';
import { MadeFile } from '../http/made-file.js';
import { type Call, type Route, route } from '../http/route.js';
import { copyOf, fileAnd, fileIn, levelTerms, PDF, SIGNED_TYPES, signedAs, signing } from './signed-file.js';

const TYPES = { tsr: 'application/timestamp-reply', tsd: 'application/timestamped-data', pdf: PDF };

type TimestampCall = Call<Caller, unknown, z.infer<typeof timestampRequest>>;

async function stampHash({ trust, who, body, parts }: TimestampCall, text: string): Promise<MadeFile> {
  const { format, digest, timestampAuthorities } = body;
  if (parts.file) throw invalid([{ path: 'hash', message: 'Send either a hash or a file.' }]);
  if (format !== 'tsr') throw invalid([{ path: 'format', message: `A ${format} needs the file. A hash gets a tsr.` }]);
  const hash = hashAt('hash', text, digest);
  const timestamper = await trust.timestamperOf(who.organization.id, timestampAuthorities);
  return new MadeFile(grantedResponse(await timestamper.stamp(hash, digest)), { type: TYPES.tsr, name: 'hash.tsr' });
}

async function stampFile(call: TimestampCall): Promise<MadeFile> {
  const { format: as, digest, password, timestampAuthorities } = call.body;
  const file = fileIn(call.parts);
  if (file.bytes.length === 0) throw new TrustError('file_empty', 'The file is empty. Check that it was saved whole.');
  const { sources, ...level } = await levelTerms(call, undefined, timestampAuthorities);
  const input = { ...level, bytes: copyOf(file), as, digest, password, name: file.name };
  const name = file.name || 'file';
  const bytes = await call.pdf.run('timestampFile', input, sources);
  return new MadeFile(bytes, { type: TYPES[as], name: as === 'pdf' ? name : `${name}.${as}` }, file.bytes);
}

export const timestampRoutes: Route[] = [
  route({
    ...signing,
    path: '/trust/v1/extend',
    operationId: 'extendSignatures',
    summary: "Raise a file's signatures to a higher level, whoever made them",
    description: '`content` is what a detached signature signs. At LTA, a file that is LTA already is renewed.',
    parts: fileAnd('content'),
    body: extendRequest,
    answer: SIGNED_TYPES,
    async handle(call) {
      const { body, parts } = call;
      const file = fileIn(parts);
      await assertKnownTsas(call, body.timestampAuthorities);
      const content = parts.content?.[0]?.bytes;
      const { sources, ...level } = await levelTerms(call, body.level, body.timestampAuthorities);
      const input = { ...level, bytes: copyOf(file), content, password: body.password };
      const { bytes, format } = await call.pdf.run('extend', input, sources);
      const { type, name } = signedAs('', { format, packaging: content ? 'detached' : 'enveloping' });
      return new MadeFile(
        bytes,
        { type, name: file.name || name, headers: { 'Signature-Format': format } },
        file.bytes,
      );
    },
  }),
  route({
    ...signing,
    path: '/trust/v1/timestamps',
    operationId: 'timestamp',
    summary: 'Timestamp a file or a hash',
    description: '`tsr` is the RFC 3161 response, `tsd` holds the file too, and `pdf` adds a document timestamp.',
    parts: fileAnd(),
    body: timestampRequest,
    answer: Object.values(TYPES),
    async handle(call) {
      const { hash, timestampAuthorities } = call.body;
      await assertKnownTsas(call, timestampAuthorities);
      return hash === undefined ? stampFile(call) : stampHash(call, hash);
    },
  }),
];
