import { fill, fillPlural } from '../wording/fill.js';
import type { Wording } from '../wording/index.js';
import type { SignerView } from './signer-view.js';

/** That the organization denied their last signature, and why. */
export function denialText(
  { signing: { denial: words } }: Pick<Wording, 'signing'>,
  { denial, organization }: Pick<SignerView, 'denial' | 'organization'>,
): string | null {
  if (!denial) return null;
  const text = fill(words.text, { organization: organization.name });
  return denial.reason === null ? text : `${text} ${fill(words.reason, { reason: denial.reason })}`;
}

/** Why a signer's last try at their provider made no signature, in their language. */
export function failureText(
  { locale, signing: { qualified: words } }: Pick<Wording, 'locale' | 'signing'>,
  { failure, provider, triesLeft }: NonNullable<SignerView['qualified']>,
  organization: string,
): string | null {
  if (!failure) return null;
  const cause = fill(words.failures[failure.fault], { provider, organization });
  const left = failure.counted ? [fillPlural(locale, words.triesLeft, { count: triesLeft })] : [];
  return [cause, words.notSigned, ...left].join(' ');
}
