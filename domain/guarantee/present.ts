/** What each party reads. A file can be downloaded exactly when one of these shows it. */
import { latestOf } from '../stored-file.js';
import type { Attachment, DossierFile } from '../dossier/state.js';
import type { Json } from '../lifecycle.js';
import { isBlocked } from '../one-time-code.js';
import { isOriginator, seesGuarantee } from './audience.js';
import { available, inCurrency, settled } from './balance.js';
import { problemsOf } from './describe.js';
import { type Paper, type Papers, PARTS } from './papers.js';
import { amendable, askRequests, fixed, remarks } from './requests.js';
import { type Action, type Guarantee, guaranteeWorkflowId, type Party, type Request, type Role } from './state.js';
import { changedBy, issuedAmendments, versionsOf } from './terms.js';

export type StoredFile = Attachment & Partial<Pick<DossierFile, 'signed'>>;

export interface Reading {
  guarantee: Guarantee;
  papers: Papers;
  role: Role;
  urlOf(this: void, file: StoredFile): string;
}

type Shown = Record<string, unknown>;

const REMARKS = Object.keys(remarks);
const TERMS = [...Object.keys(fixed), ...Object.keys(amendable), ...REMARKS];
/** The applicant's own dealings with its bank. */
export const NOT_FOR_BENEFICIARY = ['applicantRef', 'charges', ...REMARKS];

function pick(fields: Paper['fields'], names: string[], hidden: string[]): Record<string, Json> {
  return Object.fromEntries(names.map((name) => [name, hidden.includes(name) ? null : (fields[name] ?? null)]));
}

/** A beneficiary is not told how to reach the one before or after it. */
function presentParty({ guarantee, role }: Reading, { uuid, name, registered, email, address }: Party): Shown {
  const isOther = role === 'beneficiary' && uuid !== guarantee.terms.beneficiary.uuid;
  return { uuid, name, registered, email: isOther ? null : email, address: isOther ? null : address };
}

function presentFiles({ urlOf }: Reading, files: StoredFile[] = []): Shown[] {
  return files.map((file) => {
    const { hash, size } = latestOf(file) ?? file;
    return { id: file.id, name: file.name, url: urlOf(file), contentType: file.contentType, size, hash };
  });
}

function presentParts(
  reading: Reading,
  paper: Paper,
  parts: readonly string[],
  isShown: boolean,
): Record<string, Shown[]> {
  return Object.fromEntries(parts.map((part) => [part, presentFiles(reading, isShown ? paper.files[part] : [])]));
}

/** Remarks are their writer's and the guarantor's. What the guarantor writes in another's name is its own. */
function hiddenFrom(role: Role, { direct }: Request, isInTheirName: boolean): string[] {
  if (role === 'guarantor' || (isInTheirName && !direct)) return [];
  return role === 'beneficiary' ? NOT_FOR_BENEFICIARY : REMARKS;
}

/** For each version, the files that hold its wording. Those of the first are the request's, and shown like it. */
function wordingsOf({ guarantee, papers, role }: Reading): (StoredFile[] | undefined)[] {
  const wordings = [role === 'beneficiary' ? [] : papers(guarantee.request.paper).files.guaranteeFiles];
  for (const { ask, paper } of issuedAmendments(guarantee)) {
    const isReworded = ask.kind === 'amendment' && 'guaranteeText' in changedBy(papers(paper), ask.repeats);
    wordings.push(isReworded ? papers(paper).files.guaranteeFiles : wordings.at(-1));
  }
  return wordings;
}

function presentTerms(reading: Reading, fields: Paper['fields']): Shown {
  const terms = pick(fields, TERMS, hiddenFrom(reading.role, reading.guarantee.request, reading.role === 'applicant'));
  return { ...terms, beneficiary: presentParty(reading, fields.beneficiary as unknown as Party) };
}

function presentProgress(
  { papers }: Reading,
  { status, submission, sentAt, returned }: Request,
  showsReturn: boolean,
): Shown {
  const declined = returned && showsReturn ? { date: returned.at, reason: papers(returned.paper).fields.reason } : null;
  return { status, submission, sent: { date: sentAt }, declined };
}

/** Nobody is given the document before it is sealed, so that none can pass for the guarantee. */
function presentFirstIssuance(reading: Reading): Shown | null {
  const { guarantee, papers, role } = reading;
  const { request, document, issuedAt } = guarantee;
  if (!request.issuance || (issuedAt === null && role !== 'guarantor')) return null;
  const { ref, date, paper } = request.issuance;
  const [forBoth, forApplicant] = PARTS.request.issued;
  const sealed =
    document && issuedAt !== null
      ? [{ ...document, name: `${document.name}.pdf`, contentType: 'application/pdf' }]
      : [];
  return {
    ref,
    date,
    files: presentFiles(reading, sealed),
    ...presentParts(reading, papers(paper), [forBoth], true),
    ...presentParts(reading, papers(paper), [forApplicant], role !== 'beneficiary'),
  };
}

function presentWhole(reading: Reading, fields: Paper['fields']): Shown {
  const { guarantee, papers, role } = reading;
  const { id, request, issuing, unsigned } = guarantee;
  const customerId = role === 'beneficiary' ? null : guarantee.customerId;
  const signing = issuing
    ? { dossierId: issuing.dossierId, outcome: null }
    : unsigned && { dossierId: unsigned.dossierId, outcome: unsigned.outcome };
  return {
    ...presentTerms(reading, fields),
    gvpDelivery: guarantee.delivered ? 'APPLICANT_BENEFICIARY' : 'APPLICANT_ONLY',
    applicant: { ...presentParty(reading, guarantee.applicant), customerId },
    guarantor: presentParty(reading, guarantee.guarantor),
    customerId,
    ...presentParts(reading, papers(request.paper), PARTS.request.asked, role !== 'beneficiary'),
    issuance: presentFirstIssuance(reading),
    signing: role === 'guarantor' ? signing : null,
    problems: problemsOf(guarantee, role),
    workflowId: guaranteeWorkflowId(id),
    createdAt: guarantee.createdAt,
    updatedAt: guarantee.heardAt[role],
  };
}

export function presentRequest(reading: Reading): Shown {
  const { guarantee, papers, role } = reading;
  const { id, request } = guarantee;
  return {
    guaranteeRequestId: id,
    guaranteeId: seesGuarantee(guarantee, role) ? id : null,
    ...presentProgress(reading, request, true),
    ...presentWhole(reading, papers(request.paper).fields),
  };
}

export function presentGuarantee(reading: Reading): Shown {
  const { guarantee, papers, role } = reading;
  const { id, request, status, link, expiresAt, endedAt, timeZone, issuedAt } = guarantee;
  const versions = versionsOf(guarantee, papers);
  return {
    guaranteeId: id,
    guaranteeRequestId: request.direct || role === 'beneficiary' ? null : id,
    status,
    version: versions.length,
    ...presentWhole(reading, versions.at(-1) ?? {}),
    guaranteeFiles: presentFiles(reading, wordingsOf(reading).at(-1)),
    availableAmount: inCurrency(guarantee, available(guarantee)),
    paidAmount: inCurrency(guarantee, settled(guarantee, 'claim')),
    releasedAmount: inCurrency(guarantee, settled(guarantee, 'release')),
    expiresAt,
    endedAt,
    timeZone,
    beneficiaryBlocked: link !== null && isBlocked(link),
    verificationCode: issuedAt && guarantee.verificationCode,
  };
}

export function presentVersions(reading: Reading): Shown[] {
  const { guarantee, papers } = reading;
  if (guarantee.issuedAt === null) return [];
  const wordings = wordingsOf(reading);
  return versionsOf(guarantee, papers).map((fields, index) => {
    const amendment = guarantee.actions.find(({ id }) => id === guarantee.amendments[index - 1]);
    const since = amendment?.issuance?.at ?? guarantee.issuedAt;
    return {
      version: index + 1,
      since,
      amendmentRequestId: amendment?.id ?? null,
      ...presentTerms(reading, fields),
      guaranteeFiles: presentFiles(reading, wordings[index]),
    };
  });
}

function presentAsk(reading: Reading, { ask, settled: taken, presentedOn, examineBy, suspendUntil }: Action): Shown {
  switch (ask.kind) {
    case 'amendment': {
      const { beneficiary } = ask.changes;
      return {
        applicant: presentParty(reading, reading.guarantee.applicant),
        beneficiary: beneficiary ? presentParty(reading, beneficiary) : null,
      };
    }
    case 'release':
      return { releaseType: ask.amount ? 'PARTIAL' : 'FULL', amount: taken ?? ask.amount };
    case 'claim':
      return {
        claimType: ask.extendTo ? 'EXTEND_OR_PAY' : 'PAY',
        presentedOn,
        paidAmount: taken,
        examinationDeadline: examineBy,
        extendOrPayDeadline: suspendUntil,
      };
    case 'close':
      return {};
  }
}

export function presentAction(reading: Reading, action: Action): Shown {
  const { guarantee, papers, role } = reading;
  const { id, issuance } = action;
  const { kind } = action.ask;
  const paper = papers(action.paper);
  const isInside = role === 'guarantor' || isOriginator(guarantee, action, role);
  // The applicant is entitled to the demand itself, and to why it was turned down.
  const isInformed = isInside || (kind === 'claim' && role === 'applicant');
  const hidden = [...hiddenFrom(role, action, isInside), ...(isInformed ? [] : ['text'])];
  const [forBoth, forApplicant] = PARTS[kind].issued;
  const isPredecessors = role === 'beneficiary' && action.beneficiaryId !== guarantee.terms.beneficiary.uuid;
  const issued = issuance && (kind === 'amendment' || !isPredecessors) ? papers(issuance.paper).files : {};
  return {
    [`${kind}RequestId`]: id,
    requestId: id,
    guaranteeId: guarantee.id,
    originator: action.originator.toUpperCase(),
    sender: action.direct ? 'GUARANTOR' : action.originator.toUpperCase(),
    ...presentProgress(reading, action, isInformed),
    ...pick(paper.fields, Object.keys(askRequests[kind].shape), hidden),
    ...presentAsk(reading, action),
    ...presentParts(reading, paper, PARTS[kind].asked, isInformed),
    ...(kind === 'amendment' && issuance && presentParts(reading, paper, ['guaranteeFiles'], true)),
    issuance: issuance && {
      ref: issuance.ref,
      date: issuance.date,
      files: presentFiles(reading, issued[forBoth]),
      filesApplicant: presentFiles(reading, role === 'beneficiary' ? [] : issued[forApplicant]),
    },
  };
}
