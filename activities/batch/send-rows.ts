import type { Context } from '../../commands/context.js';
import { createDossier } from '../../commands/dossier/drafts.js';
import { invite } from '../../commands/dossier/invite.js';
import { submit } from '../../commands/dossier/submit.js';
import { wasApplied } from '../../commands/submit.js';
import type { Progress } from '../../domain/batch/rules.js';
import type { Batch, Row, RowResult } from '../../domain/batch/state.js';
import { derivedId } from '../../domain/derived-id.js';
import { dossierRequest } from '../../domain/dossier/requests.js';
import { isClosed } from '../../domain/dossier/state.js';
import { type ErrorCode, invalid, Refusal } from '../../domain/errors.js';
import type { Failure, Subject } from '../../domain/lifecycle.js';
import type { Caller } from '../../domain/organization/caller.js';
import { expand } from '../../domain/template/expand.js';
import type { TemplateTerms } from '../../domain/template/schemas.js';

const ROWS_A_TURN = 10;

/** These would stop every row alike, so the batch waits for the cure and uses up no row. */
const HOLDS_ALL = new Set<ErrorCode>(['unavailable', 'seal_unusable', 'sms_not_configured']);

interface Run extends Context {
  who: Caller;
  batch: Batch;
  template: TemplateTerms;
}

/** Each step of a row has the same seed whenever it runs, so the dossier's own record keeps it from running twice. */
const stepOf = (run: Run, row: Row, step: 'create' | 'invite' | 'cancel'): Run & { seed: string } => ({
  ...run,
  seed: derivedId(run.batch.id, `${row.number} ${step}`),
});

/** One row at a time, which leaves room for people who are signing, and at most one row half sent. */
export async function sendRows(context: Context, subject: Subject): Promise<Progress> {
  const { batches, organizations } = context.records;
  const [stored, organization] = await Promise.all([batches.find(subject), organizations.find(subject.organizationId)]);
  if (!stored || !organization) throw new Error(`Batch ${subject.id} is not on record`);
  const { batch } = stored;
  const who = { organization, keyId: batch.keyId, impersonation: batch.impersonation, scopes: null };
  const run = { ...context, who, batch, template: await batches.templateOf(subject) };
  const rows = await batches.rows(subject, { state: 'waiting', limit: ROWS_A_TURN });
  // An attempt whose report was lost may have withdrawn the last row.
  let stopped = rows.length === 0;
  let failure: Failure | null = null;
  try {
    for (const row of rows) {
      const goesOn = (await batches.find(subject))?.batch.state === 'running';
      await batches.settleRow(subject, row.number, await (goesOn ? send(run, row) : withdraw(run, row)));
      stopped = !goesOn;
      if (stopped) break;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const detail = error.code === 'unavailable' ? 'Temporal or a worker did not answer.' : error.message;
    failure = { code: error.code, detail: `${detail} The row is tried again.` };
  }
  const [sent, failed] = await Promise.all([batches.countRows(subject, 'sent'), batches.countRows(subject, 'failed')]);
  return { sent, failed, stopped, failure };
}

async function send(run: Run, row: Row): Promise<RowResult> {
  const { batch, template } = run;
  let dossierId: string | null = null;
  try {
    const { data: request, error } = dossierRequest.safeParse(
      expand(template, { ...row.request, templateId: batch.templateId }),
    );
    if (!request) throw invalid(error.issues.map(({ path, message }) => ({ path: path.join('.'), message })));
    const dossier = await createDossier(stepOf(run, row, 'create'), request);
    dossierId = dossier.id;
    const terms = { channel: batch.channel ?? undefined, expiresIn: dossier.expiresIn };
    const invites = dossier.invitees.map(({ id }) => ({ inviteeId: id, ...terms }));
    const step = stepOf(run, row, 'invite');
    if (!(await wasApplied(step, dossier))) await invite(step, dossier, invites);
    return { state: 'sent', dossierId, error: null };
  } catch (error) {
    if (!(error instanceof Refusal) || HOLDS_ALL.has(error.code)) throw error;
    return { state: 'failed', dossierId, error: { code: error.code, detail: error.message } };
  }
}

/** An earlier attempt may have sent this row without noting it, or left its draft behind. */
async function withdraw(run: Run, row: Row): Promise<RowResult> {
  const { organizationId, keyId } = run.batch;
  const id = derivedId(stepOf(run, row, 'create').seed, 'dossier');
  const dossier = await run.records.dossiers.find({ id, organizationId });
  if (!dossier) return { state: 'cancelled', dossierId: null, error: null };
  if (await wasApplied(stepOf(run, row, 'invite'), dossier)) return { state: 'sent', dossierId: id, error: null };
  if (!isClosed(dossier)) await submit(stepOf(run, row, 'cancel'), dossier, { type: 'cancel', keyId });
  return { state: 'cancelled', dossierId: id, error: null };
}
