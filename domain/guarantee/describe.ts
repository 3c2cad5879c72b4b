import type { Problem } from '../lifecycle.js';
import { formatMoney } from '../money.js';
import { escapeMarkdown, type OperatorView } from '../operator-view.js';
import { available, inCurrency } from './balance.js';
import { unanswered } from './rules/requests.js';
import { type Guarantee, type Party, type Role, roles, partyOf } from './state.js';

/** What holds up the issue is the guarantor's own affair. */
export function problemsOf({ issuing, outbox, bounce, protection }: Guarantee, role: Role): Problem[] {
  if (role === 'beneficiary') return [];
  const held = [
    ...(role === 'guarantor' ? [issuing?.setback, protection?.problem] : []),
    outbox.find(({ setback }) => setback)?.setback,
    bounce,
  ];
  return held.flatMap((problem) =>
    problem ? [{ code: problem.code, detail: problem.detail, since: problem.since }] : [],
  );
}

function standing(guarantee: Guarantee): { headline: string; awaited?: Party } {
  const { request, issuing, status, guarantor, applicant } = guarantee;
  const open = unanswered(guarantee).map((waiting) => ('ask' in waiting ? waiting.ask.kind : 'the request'));
  if (open.length > 0)
    return { headline: `Waiting for the guarantor to answer: ${open.slice(0, 10).join(', ')}`, awaited: guarantor };
  if (request.status === 'RETURNED')
    return { headline: 'Returned: waiting for the applicant to resubmit', awaited: applicant };
  if (issuing?.step === 'wait')
    return { headline: `Waiting for the signatories of dossier/${issuing.dossierId}`, awaited: guarantor };
  return { headline: status === 'ISSUED' ? 'In force' : (status ?? request.status) };
}

export function describe(guarantee: Guarantee): OperatorView {
  const { request, status, terms, expiresAt } = guarantee;
  const { headline, awaited } = standing(guarantee);
  const facts = [
    ...roles.map((role) => `- The ${role}: ${escapeMarkdown(partyOf(guarantee, role).name)}`),
    `- ${formatMoney(inCurrency(guarantee, available(guarantee)))} of ${formatMoney(terms.nominalAmount)}, until ${terms.expiryDate ?? 'released'}`,
  ];
  const problems = problemsOf(guarantee, 'guarantor').map(
    ({ detail, since }) => `**Problem** since ${since}: ${escapeMarkdown(detail)}`,
  );
  return {
    organization: guarantee.organizationId,
    reference: request.issuance?.ref ?? guarantee.applicantRef,
    state: status ?? request.status,
    deadline: status === 'ISSUED' ? expiresAt : null,
    waitingFor: awaited ? [awaited.name] : [],
    details: [`**${headline}**`, facts.join('\n'), ...problems].join('\n\n'),
  };
}
