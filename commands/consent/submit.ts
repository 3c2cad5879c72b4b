import { checkValues, type Values } from '../../domain/consent/fields.js';
import { closedLink, decide } from '../../domain/consent/rules.js';
import { type Command, type Consent, stateAt } from '../../domain/consent/state.js';
import type { Visitor } from '../../domain/visitor.js';
import { CONSENT_WORKFLOW, consentStart } from '../../workflows/consent/messages.js';
import type { Attempt } from '../context.js';
import { submitterOf } from '../submit.js';
import { asJson, fileOf, paperOf, storeTexts, type Submitted } from './papers.js';

export const submit = submitterOf<Consent, Command>({
  name: CONSENT_WORKFLOW,
  decide,
  find: (records, subject) => records.consents.find(subject),
  start: consentStart,
});

/** The same values make the same file, which is how the rules know a repeat. */
export async function agree(attempt: Attempt, consent: Consent, sent: Values, visitor: Visitor): Promise<Consent> {
  const state = stateAt(consent, new Date().toISOString());
  if (state !== 'pending' && !consent.answer?.submitted) throw closedLink(state);
  const { fields, salt } = await paperOf(attempt.files, consent);
  const text = asJson({ consentId: consent.id, salt, values: checkValues(fields, sent) } satisfies Submitted);
  const command = { type: 'agree', visitor, submitted: fileOf(text) } as const;
  return submit(attempt, consent, command, () => storeTexts(attempt.files, text));
}
