import { Readable } from 'node:stream';
import { z } from 'zod';
import { startProof } from '../../commands/proof/start.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, notFound, Refusal } from '../../domain/errors.js';
import { VERIFY_BYTES } from '../../domain/evidence/verification.js';
import type { Caller } from '../../domain/organization/caller.js';
import { pageOf, pageQuery } from '../../domain/paging.js';
import { type Proof, proofStates } from '../../domain/proof/state.js';
import { id, instant } from '../../domain/schemas.js';
import { type Call, Download, type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';

const PATH = '/trust/v1/open-timestamps';
const OTS = 'application/vnd.opentimestamps.v1';
const access = callerIn('trust');

const sha256 = z
  .string()
  .regex(/^[\da-f]{64}$/i, 'Must be a SHA-256 as 64 hexadecimal digits.')
  .toLowerCase();

const proofAnswer = z
  .object({
    id,
    state: z.enum(proofStates),
    hash: z.string(),
    subjectId: id.nullable().describe('The dossier, guarantee or consent whose file it is.'),
    url: z.string().nullable().describe('The .ots file, once a calendar has taken the hash.'),
    blocks: z.array(z.object({ height: z.int(), merkleRoot: z.string() })).describe('As the calendars state them.'),
    problems: z.array(z.object({ code: z.string(), detail: z.string(), since: instant })),
    createdAt: instant,
  })
  .meta({ id: 'OpenTimestampsProof' });

function present({ publicUrl }: Call<Caller>, proof: Proof): z.infer<typeof proofAnswer> {
  const { id, state, hash, subjectId, file, blocks, problem, createdAt } = proof;
  const url = file === null ? null : `${publicUrl}${PATH}/${id}/download`;
  return { id, state, hash, subjectId, url, blocks, problems: problem ? [problem] : [], createdAt };
}

async function proofOf({ records, who, idOf }: Call<Caller>, id = idOf('proofId')): Promise<Proof> {
  const proof = await records.proofs.find({ id, organizationId: who.organization.id });
  if (!proof) throw notFound('proof');
  return proof;
}

export const proofRoutes: Route[] = [
  route({
    method: 'post',
    path: PATH,
    operationId: 'createProof',
    summary: 'Have a file or a hash anchored in Bitcoin',
    access,
    fileBytes: VERIFY_BYTES,
    fileInJson: true,
    body: z.object({ hash: sha256.optional().describe('In JSON, in place of the file.') }),
    status: 201,
    answer: proofAnswer,
    async handle(call) {
      const { calendars, who, form, body, seed } = call;
      if (calendars.urls.length === 0) {
        throw new Refusal('not_configured', 'No calendar is set up. The operator sets COUNTERSIGN_OTS_CALENDARS.');
      }
      const hash = body.hash ?? form.hash;
      if (!hash || (body.hash && form.hash))
        throw invalid([{ path: 'hash', message: 'Send either a hash or a file.' }]);
      const id = derivedId(seed, 'proof');
      await startProof(call, { id, organizationId: who.organization.id, hash, subjectId: null });
      return present(call, await proofOf(call, id));
    },
  }),
  route({
    method: 'get',
    path: PATH,
    operationId: 'listProofs',
    summary: 'List the proofs, such as those of one dossier',
    access,
    query: pageQuery.extend({ subjectId: id.optional(), hash: sha256.optional() }),
    answer: z.object({ proofs: z.array(proofAnswer), nextCursor: z.string().nullable() }),
    async handle(call) {
      const { records, who, query } = call;
      const page = await pageOf(query, (take, after) => records.proofs.list(who.organization.id, query, take, after));
      return { proofs: page.items.map((proof) => present(call, proof)), nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'get',
    path: `${PATH}/{proofId}`,
    operationId: 'getProof',
    summary: 'See how a proof stands',
    access,
    answer: proofAnswer,
    handle: async (call) => present(call, await proofOf(call)),
  }),
  route({
    method: 'get',
    path: `${PATH}/{proofId}/download`,
    operationId: 'downloadProof',
    summary: 'Download the .ots file as it stands',
    access,
    answer: [OTS],
    async handle(call) {
      const { file, hash } = await proofOf(call);
      if (file === null) throw new Refusal('wrong_state', 'No calendar has taken the hash yet. See its `problems`.');
      const bytes = Buffer.from(file, 'base64');
      return new Download(Readable.from([bytes]), { type: OTS, name: `${hash.slice(0, 16)}.ots`, size: bytes.length });
    },
  }),
];
