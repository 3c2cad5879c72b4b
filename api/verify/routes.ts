import { z } from 'zod';
import { invalid, Refusal } from '../../domain/errors.js';
import { type Proof, proofIn, verificationQuery, VERIFY_BYTES } from '../../domain/evidence/verification.js';
import type { Records } from '../../prisma/records.js';
import { anyone, type Route, route } from '../http/route.js';
import { type Found, foundAnswer, lookUp } from './look-up.js';

async function known(records: Records, proof: Proof): Promise<Found> {
  const found = await lookUp(records, proof);
  if (found) return found;
  throw new Refusal(
    'not_found',
    'code' in proof
      ? 'This code is not known, or its record was erased. Check it against the audit report or the certificate.'
      : 'This is no completed document, audit report or sealed guarantee of this service, or it has changed or been erased since. A certificate of authenticity is checked by its code.',
  );
}

export const verifyRoutes: Route[] = [
  route({
    method: 'get',
    path: '/verify/record',
    operationId: 'verify',
    summary: "Look up a verification code or a file's hash, with no key",
    access: anyone,
    query: verificationQuery,
    answer: foundAnswer,
    async handle({ records, query }) {
      const proof = proofIn(query);
      if (!proof) throw invalid([{ path: '', message: 'Give either `code` or `hash`.' }]);
      return known(records, proof);
    },
  }),
  route({
    method: 'post',
    path: '/verify/record',
    operationId: 'verifyFile',
    summary: 'Look up a signed file, an audit report or a sealed guarantee, with no key',
    description: 'The file is hashed, and not kept.',
    access: anyone,
    fileBytes: VERIFY_BYTES,
    body: z.object({}),
    answer: foundAnswer,
    handle: ({ records, form }) => known(records, { hash: form.hash }),
  }),
];
