// The public surface of the trust library: bytes in, bytes out.
export { extractContent } from './cms/cades.js';
export { TrustError, type TrustErrorCode } from './errors.js';
export { validateCertificate, type CertificateOptions } from './path/validate-certificate.js';
export { inspectPdf } from './pdf/inspect-pdf.js';
export { listFields } from './pdf/list-fields.js';
export { prepareFields } from './pdf/prepare-fields.js';
export { listSignatureFields } from './pdf/list-signature-fields.js';
export { signPdf } from './pdf/sign-pdf.js';
export { findTags } from './pdf/tags/find-tags.js';
export type * from './pdf/types.js';
export { createRevocationSource } from './revocation/fetch.js';
export { createSigner, type Credential, type HashSigner, type Signer } from './signer.js';
export { createTimestamper } from './timestamp/client.js';
export type * from './validation/report.js';
export { validate, type ValidateOptions } from './validate.js';
export { verifyPdf, type PdfVerdict, type SignatureVerdict, type VerifyOptions } from './verify/verify-pdf.js';
export {
  type Appearance,
  completeSignature,
  extendFile,
  type FileTerms,
  formatFor,
  prepareSignature,
  type SignatureDraft,
  type SignedFile,
  signFile,
  timestampFile,
} from './sign.js';
export type * from './types.js';
export * from './x509/index.js';
export { readTrustedList, type TrustedList } from './xml/trusted-list.js';
