// The public surface of the trust library: bytes in, bytes out.
export { TrustError, type TrustErrorCode } from './errors.js';
export { inspectPdf } from './pdf/inspect-pdf.js';
export { listFields } from './pdf/list-fields.js';
export { prepareFields } from './pdf/prepare-fields.js';
export { signPdf } from './pdf/sign-pdf.js';
export { findTags } from './pdf/tags/find-tags.js';
export type * from './pdf/types.js';
export { createSigner, type Credential, type Signer } from './signer.js';
export { verifyPdf, type PdfVerdict, type SignatureVerdict, type VerifyOptions } from './verify/verify-pdf.js';
export * from './x509/index.js';
