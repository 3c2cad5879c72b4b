import { type HttpResult, isSuccess } from '../../backends/http/client.js';
import { approvalLimits, questionOf, type Verdict, verdictIn } from '../../domain/approval/call.js';
import type { Failure, Subject } from '../../domain/lifecycle.js';
import { signatureHeaders } from '../../domain/webhook/signature.js';
import type { Dependencies } from '../dependencies.js';

/** Gives the cause in its place when there is none. */
function verdictOf(result: HttpResult): Verdict | string {
  if ('fault' in result) return result.fault;
  if (!isSuccess(result.status)) return `it answered ${result.status}, and a decision comes with 200`;
  return (result.isWhole && verdictIn(result.body)) || 'its answer is not JSON with a "decision" of "allow" or "deny"';
}

/** Asks once. Null when the consent waits no more. */
export async function askForApproval(
  { records, http }: Dependencies,
  subject: Subject,
  approvalId: string,
): Promise<Verdict | Failure | null> {
  const dossier = await records.dossiers.find(subject);
  const signing = dossier?.signings.find(({ approval }) => approval?.id === approvalId);
  if (!dossier || !signing?.approval) return null;
  const endpoint = await records.approvalEndpoints.find(subject.organizationId);
  if (!endpoint) return { decision: 'waive', reason: null };

  const body = questionOf(dossier, signing, signing.approval);
  const headers = {
    'content-type': 'application/json',
    ...signatureHeaders(endpoint.keys, approvalId, new Date(), body),
  };
  const { answerSeconds: seconds, answerBytes } = approvalLimits;
  const verdict = verdictOf(
    await http.send({ method: 'POST', url: endpoint.facts.url, headers, body, seconds, answerBytes }),
  );
  if (typeof verdict !== 'string') return verdict;
  const detail = `The signature of ${signing.name} waits for the approval endpoint: ${verdict}. It is asked again.`;
  return { code: 'approval_unanswered', detail };
}
