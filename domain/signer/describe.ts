import type { Problem } from '../lifecycle.js';
import { escapeMarkdown, type OperatorView } from '../operator-view.js';
import { type Identification, isOpen } from './state.js';

export function problemsOf({ chores, outbox, bounce }: Identification): Problem[] {
  const held = [...Object.values(chores), ...outbox].map(({ setback }) => setback);
  return [...held, bounce].flatMap((one) => (one ? [{ code: one.code, detail: one.detail, since: one.since }] : []));
}

export function describe(identification: Identification): OperatorView {
  const { organizationId, signerId, state, review, expiresAt, chores } = identification;
  const awaited = state === 'submitted' ? `the ${review}` : 'the signer';
  const details = [
    `**${isOpen(identification) ? `Waiting for ${awaited}` : state}**`,
    ...(chores.deleteImages ? [`The images are kept until ${chores.deleteImages.at}.`] : []),
    ...problemsOf(identification).map(({ detail, since }) => `**Problem** since ${since}: ${escapeMarkdown(detail)}`),
  ];
  return {
    organization: organizationId,
    reference: signerId,
    state,
    deadline: expiresAt,
    waitingFor: isOpen(identification) ? [awaited] : [],
    details: details.join('\n\n'),
  };
}
