import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BatchRequest } from '../../domain/batch/schemas.js';
import { readSheet, type Sheet } from '../../domain/batch/sheet.js';
import type { Channel } from '../../domain/dossier/state.js';
import { invalid } from '../../domain/errors.js';
import type { TemplateTerms } from '../../domain/template/schemas.js';
import type { CallerAttempt } from '../context.js';
import { assertCanSend, checkSeal } from '../dossier/checks.js';
import { checkTemplate } from '../template/check.js';
import { termsNamed } from '../template/expand.js';
import { withOwnTerms } from '../template/own-terms.js';
import { addressNeeds } from './ways-in.js';

export interface CheckedBatch extends Sheet {
  template: TemplateTerms;
  channel: Channel | null;
}

const LONGEST_TURN_MS = 5;

/** Lets other requests in whenever the reading has had the event loop for a while. */
function pacer(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < LONGEST_TURN_MS) return;
    await nextTurn();
    since = performance.now();
  };
}

/** Stores nothing. What all rows share is checked once, and that is the only part to look at the PDFs. */
export async function checkBatch(
  attempt: CallerAttempt,
  request: BatchRequest,
  bytes: Uint8Array,
): Promise<CheckedBatch> {
  const template = await withOwnTerms(attempt, await termsNamed(attempt, request.templateId));
  const channel = request.channel === 'none' ? null : request.channel;
  assertCanSend(attempt, channel);
  if (channel && template.notifications.invite === false) {
    throw invalid([
      { path: 'channel', message: 'The template turns invites off, so nobody would be told. Use the channel none.' },
    ]);
  }
  const address = channel === 'sms' ? 'phoneNumber' : 'email';
  const unreachable = channel && template.roles.find(({ person }) => person && person[address] === undefined);
  if (unreachable) {
    const message = `The template's "${unreachable.name}" has no ${address}. Add it there, or use another channel.`;
    throw invalid([{ path: 'channel', message }]);
  }
  await checkSeal(attempt);
  await checkTemplate(attempt, template);
  const defaultCountry = template.defaultCountry ?? attempt.who.organization.defaultCountry;
  const sheet = await readSheet(bytes, template, {
    channel,
    defaultCountry,
    needs: await addressNeeds(attempt, template),
    encoding: request.encoding,
    pause: pacer(),
  });
  return { ...sheet, template, channel };
}
