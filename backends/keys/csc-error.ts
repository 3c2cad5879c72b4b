import { type ErrorCode, Refusal } from '../../domain/errors.js';
import type { ProviderFault } from '../../domain/provider/credential.js';

const CODES: Partial<Record<ProviderFault, ErrorCode>> = {
  pin_wrong: 'pin_wrong',
  pin_or_code_wrong: 'pin_wrong',
  code_wrong: 'code_wrong',
  unavailable: 'key_unavailable',
};

/** A provider's "no", or its silence. The message holds no secret and no address. */
export class ProviderError extends Refusal {
  constructor(
    readonly fault: ProviderFault,
    message: string,
    /** It judged an authorization and turned it down, which it may count against the credential. */
    readonly wasTry = false,
  ) {
    super(CODES[fault] ?? 'provider_refused', message);
  }
}

export const away = (cause: string): ProviderError =>
  new ProviderError('unavailable', `The signing provider did not answer: ${cause}. Try again later.`);
