type OAuthCode = 'invalid_request' | 'invalid_client' | 'invalid_grant' | 'invalid_scope' | 'unsupported_grant_type';

/** The token endpoint's "no", with a code from RFC 6749, section 5.2. */
export class OAuthError extends Error {
  override readonly name = 'OAuthError';

  constructor(
    readonly code: OAuthCode,
    message: string,
  ) {
    super(message);
  }
}

export const invalidClient = (message: string): OAuthError => new OAuthError('invalid_client', message);
