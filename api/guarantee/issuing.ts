/** Makes the commands that open a guarantee and that issue it. */
import { randomBytes } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { checkSeal } from '../../commands/dossier/checks.js';
import { checkSignable } from '../../commands/dossier/uploads.js';
import { submit } from '../../commands/guarantee/submit.js';
import { checkSignatories } from '../../commands/guarantee/signatories.js';
import { dayOf } from '../../domain/calendar.js';
import { derivedId } from '../../domain/derived-id.js';
import { invalid, Refusal } from '../../domain/errors.js';
import type { Application, FirstIssue } from '../../domain/guarantee/commands.js';
import { DOCUMENT_PART, PARTS } from '../../domain/guarantee/papers.js';
import type { Application as ApplicationRequest, IssueRequest } from '../../domain/guarantee/requests.js';
import type { Guarantee } from '../../domain/guarantee/state.js';
import { coreOf, fieldsOf } from '../../domain/guarantee/terms.js';
import { sha256 } from '../../domain/sha256.js';
import { CODE_LENGTH, verificationCodeOf } from '../../domain/verification-code.js';
import { connectionIdOf } from '../../prisma/guarantee/connections.js';
import { TrustError } from '../../trust/index.js';
import { nameOf } from '../dossier/attachments.js';
import { refusalOf } from '../http/problems.js';
import type { Call } from '../http/route.js';
import { Filing, partyOf } from './filing.js';
import type { Member } from './sides.js';

const SEAL_PATIENCE_MS = 15_000;

export async function applicationOf(filing: Filing, request: ApplicationRequest): Promise<Application> {
  const files = await filing.files(PARTS.request.asked);
  const beneficiary = await filing.beneficiary(request.beneficiary);
  return {
    terms: coreOf(request, beneficiary, files),
    paper: filing.paper(fieldsOf(request, beneficiary), files),
    applicantRef: request.applicantRef ?? null,
    delivered: request.gvpDelivery !== 'APPLICANT_ONLY',
  };
}

/** Whatever is acknowledged here must later be signed and sealed without fail. */
export async function firstIssueOf(call: Call<Member>, filing: Filing, request: IssueRequest): Promise<FirstIssue> {
  const { records, files, pdf, who, seed } = call;
  const [file, ...more] = call.parts[DOCUMENT_PART] ?? [];
  if (!file || more.length > 0)
    throw invalid([
      { path: DOCUMENT_PART, message: 'Send the guarantee here, as exactly one PDF in a multipart request.' },
    ]);
  const facts = await pdf.run('inspect', { bytes: new Uint8Array(file.bytes) }).catch((error: unknown) => {
    if (!(error instanceof TrustError)) throw error;
    const message = error.code === 'password_required' ? 'It needs a password. Send it without one.' : error.message;
    throw invalid([{ path: DOCUMENT_PART, message }], refusalOf(error)?.code);
  });
  const document = {
    id: derivedId(seed, 'document'),
    name: nameOf(file.name),
    hash: sha256(file.bytes),
    size: file.bytes.length,
  };
  const { pages, certification, signaturesLeft = null } = facts;
  const upload = {
    ...document,
    contentType: 'application/pdf',
    derivativeOf: null,
    pages,
    certification,
    signaturesLeft,
    password: undefined,
  };
  checkSignable(upload, request.signatories.length + 1, DOCUMENT_PART);
  checkSignatories(call, request, pages);
  await checkSeal(call);
  filing.later(() => files.put([file.bytes]));
  if (request.signatories.length > 0) filing.later(() => records.uploads.create(who.organization.id, upload));

  const { ref, date = dayOf(Date.now(), who.organization.timeZone) } = request;
  const paper = filing.paper(request, await filing.files(PARTS.request.issued));
  return { ref, date, paper, document: { ...document, signed: null }, hasSignatories: request.signatories.length > 0 };
}

/** Opens a request to `other`, or with `issue` a guarantee for `other`. */
export async function open(
  call: Call<Member>,
  other: string,
  request: ApplicationRequest,
  issue: IssueRequest | null,
): Promise<Guarantee> {
  const { records, who, seed } = call;
  const id = derivedId(seed, 'guarantee');
  const made = await records.guarantees.findFor(who, id);
  if (made) return made;

  const [applicantId, guarantorId] = issue ? [other, who.partyId] : [who.partyId, other];
  const [connection] = await records.connections.list(who, connectionIdOf({ applicantId, guarantorId }));
  const [applicant, guarantor] = await Promise.all(
    [applicantId, guarantorId].map((party) => records.organizations.find(party)),
  );
  if (connection?.status !== 'ACCEPTED' || connection.customerId === null || !applicant || !guarantor) {
    throw new Refusal(
      'not_connected',
      'The applicant and the guarantor are not connected. The applicant asks with POST /applicant/v0/connections, and the guarantor accepts.',
    );
  }
  const filing = new Filing(call, id);
  const opening = {
    id,
    applicant: partyOf(applicant),
    guarantor: partyOf(guarantor),
    timeZone: guarantor.timeZone,
    customerId: connection.customerId,
    verificationCode: verificationCodeOf(randomBytes(CODE_LENGTH)),
    ...(await applicationOf(filing, request)),
  };
  if (issue) filing.introduce(opening.terms.beneficiary, applicantId);
  const first = issue && (await firstIssueOf(call, filing, issue));
  return submit(call, null, { type: 'request', by: who.by, seed, ...opening, issue: first }, filing.store);
}

/** The seal, or the signatories' dossier, follows in a moment, and a caller expects it in the answer. */
export async function onceUnderWay({ records }: Call<Member>, guarantee: Guarantee): Promise<Guarantee> {
  let present = guarantee;
  for (const end = Date.now() + SEAL_PATIENCE_MS; Date.now() < end; await pause(40)) {
    present = (await records.guarantees.find(guarantee)) ?? present;
    if (!present.issuing || present.issuing.step === 'wait' || present.issuing.setback) break;
  }
  return present;
}
