export type TrustErrorCode =
  | 'file_empty'
  | 'not_a_pdf'
  | 'pdf_truncated'
  | 'pdf_damaged'
  | 'pdf_too_complex'
  | 'password_required'
  | 'password_wrong'
  | 'encryption_unsupported'
  | 'pdf_certified'
  | 'pdf_locked'
  | 'pdf_unsupported'
  | 'field_invalid'
  | 'image_invalid'
  | 'pkcs12_invalid'
  | 'pkcs12_password_wrong'
  | 'key_unsupported'
  | 'certificate_expired'
  | 'certificate_not_yet_valid'
  | 'certificate_unsuitable'
  | 'signature_invalid'
  | 'certificate_revoked'
  | 'revocation_missing'
  | 'revocation_unavailable'
  | 'timestamp_unavailable'
  | 'timestamp_invalid'
  | 'asn1_invalid'
  | 'xml_invalid'
  | 'file_too_complex'
  | 'format_unknown'
  | 'option_invalid'
  | 'content_required'
  | 'not_signed'
  | 'trusted_list_invalid'
  | 'key_unavailable';

/** The one error that this library throws for bad input. Its message names the cause and the cure. */
export class TrustError extends Error {
  override readonly name = 'TrustError';

  constructor(
    readonly code: TrustErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
