export { createIssuingAuthority, createRootAuthority, issuePersonal, issueSeal } from './authority.js';
export { describeCertificate, toPem, type CertificateDescription } from './certificate.js';
export { readPkcs12 } from './pkcs12.js';
export { assertUsable } from './usable.js';
