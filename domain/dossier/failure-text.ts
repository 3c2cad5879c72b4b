import { fill, fillPlural } from '../wording/fill.js';
import type { Wording } from '../wording/index.js';
import type { SignerView } from './signer-view.js';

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
