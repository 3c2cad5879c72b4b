/**
 * `session`, and a `key` that is not there, are worth one more try after a new login. `pin` must never be tried again.
 * The others are reported: a setting is wrong, the token cannot do what was asked, or it does not answer.
 */
export type Fault = 'session' | 'pin' | 'setup' | 'key' | 'unsupported' | 'silence';

export class TokenFault extends Error {
  constructor(
    readonly fault: Fault,
    message: string,
  ) {
    super(message);
  }
}

const PIN = /^CKR_PIN_/;
const UNSUPPORTED = /^CKR_(MECHANISM|TEMPLATE|ATTRIBUTE|CURVE|DOMAIN_PARAMS|KEY_(SIZE|TYPE|FUNCTION)|DATA_LEN)/;

/** pkcs11js gives the name of the return value as the message. */
export function faultOf(error: unknown): TokenFault {
  if (error instanceof TokenFault) return error;
  const name = /CKR_\w+/.exec(String(error))?.[0] ?? 'an unknown fault';
  if (PIN.test(name)) {
    return new TokenFault(
      'pin',
      `The HSM refused the PIN (${name}). It is not tried again: correct it, and restart the service.`,
    );
  }
  if (UNSUPPORTED.test(name)) {
    return new TokenFault('unsupported', `The HSM cannot do this (${name}). Choose another algorithm or key.`);
  }
  return new TokenFault('session', `The HSM failed with ${name}. Check it and the connection to it, and try again.`);
}
