/** The library's functions as jobs. Each takes the file as `bytes`, its plain options, and the sources on offer. */
import {
  extendFile,
  formatFor,
  listSignatureFields,
  signFile,
  timestampFile,
  validate,
  validateCertificate,
} from '../../trust/index.js';

/** `bytes` are moved to the thread, so they must have a buffer of their own. */
const asJob =
  <Options, Result>(work: (bytes: Uint8Array, options: Options) => Result) =>
  (input: { bytes: Uint8Array<ArrayBuffer> } & NonNullable<Options>): Result =>
    work(input.bytes, input);

export const trustJobs = {
  formatFor: ({ bytes }: { bytes: Uint8Array<ArrayBuffer> }) => formatFor(bytes),
  signFile: asJob(signFile),
  extend: asJob(extendFile),
  timestampFile: asJob(timestampFile),
  listSignatureFields: asJob(listSignatureFields),
  validate: asJob(validate),
  validateCertificate: asJob(validateCertificate),
};
