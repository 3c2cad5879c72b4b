/** Every code that the API answers with, and its HTTP status. */
export const errorStatus = {
  invalid_request: 400,
  invalid_json: 400,
  too_many_files: 400,
  too_many_invitees: 400,
  too_many_fields: 400,
  field_invalid: 400,
  image_invalid: 400,
  code_wrong: 400,
  code_expired: 400,
  sms_not_configured: 400,
  address_not_allowed: 400,
  csv_invalid: 400,
  option_invalid: 400,
  content_required: 400,
  profile_violated: 400,
  reason_required: 400,
  unauthorized: 401,
  code_required: 401,
  forbidden: 403,
  blocked: 403,
  pin_required: 403,
  wrong_person: 403,
  sign_in_failed: 403,
  pin_wrong: 403,
  not_found: 404,
  method_not_allowed: 405,
  wrong_state: 409,
  not_your_turn: 409,
  already_answered: 409,
  too_many_invites: 409,
  too_many_rounds: 409,
  too_many_reminders: 409,
  too_many: 409,
  not_prepared: 409,
  file_already_sent: 409,
  not_connected: 409,
  amount_exceeded: 409,
  demand_not_allowed: 409,
  claims_open: 409,
  request_changed: 409,
  guarantee_expired: 409,
  last_key: 409,
  seal_unusable: 409,
  name_taken: 409,
  on_hold: 409,
  not_identified: 409,
  too_many_returns: 409,
  signer_exists: 409,
  not_configured: 409,
  idempotency_conflict: 409,
  link_expired: 410,
  link_revoked: 410,
  erased: 410,
  file_too_large: 413,
  body_too_large: 413,
  dossier_too_large: 413,
  unsupported_media_type: 415,
  file_empty: 422,
  not_a_pdf: 422,
  pdf_truncated: 422,
  pdf_damaged: 422,
  pdf_too_complex: 422,
  password_required: 422,
  password_wrong: 422,
  encryption_unsupported: 422,
  pdf_certified: 422,
  pdf_locked: 422,
  pdf_unsupported: 422,
  file_type_not_allowed: 422,
  conversion_unavailable: 422,
  conversion_failed: 422,
  pkcs12_invalid: 422,
  pkcs12_password_wrong: 422,
  key_unsupported: 422,
  certificate_expired: 422,
  certificate_not_yet_valid: 422,
  certificate_unsuitable: 422,
  signature_invalid: 422,
  certificate_revoked: 422,
  revocation_missing: 422,
  timestamp_invalid: 422,
  asn1_invalid: 422,
  xml_invalid: 422,
  file_too_complex: 422,
  format_unknown: 422,
  not_signed: 422,
  trusted_list_invalid: 422,
  provider_refused: 422,
  download_failed: 422,
  not_qualified: 422,
  too_soon: 429,
  too_many_sms: 429,
  too_many_tries: 429,
  rate_limited: 429,
  internal_error: 500,
  unavailable: 503,
  revocation_unavailable: 503,
  timestamp_unavailable: 503,
  key_unavailable: 503,
} as const;

export type ErrorCode = keyof typeof errorStatus;

export interface InputError {
  path: string;
  message: string;
}

/** A "no" that the caller should hear. Its message names the cause and the cure. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly errors: InputError[] = [],
    /** In seconds, when waiting is the cure. */
    readonly retryAfter?: number,
  ) {
    super(message);
  }
}

export const isErrorCode = (code: string): code is ErrorCode => Object.hasOwn(errorStatus, code);

export function invalid(errors: InputError[], code: ErrorCode = 'invalid_request'): Refusal {
  const told = errors.slice(0, 3).map(({ path, message }) => (path ? `${path}: ${message}` : message));
  const more = errors.length > told.length ? ` ${errors.length - told.length} more faults follow.` : '';
  return new Refusal(code, told.join(' ') + more, errors.slice(0, 100));
}

export const notFound = (what: string): Refusal => new Refusal('not_found', `There is no such ${what}. Check the id.`);

export const unavailable = (what: string): Refusal =>
  new Refusal(
    'unavailable',
    `${what} did not answer. The request may yet take effect: repeat it, with the same Idempotency-Key if it had one.`,
  );

export const wait = (code: ErrorCode, message: string, seconds: number): Refusal =>
  new Refusal(code, message, [], Math.max(Math.ceil(seconds), 1));
