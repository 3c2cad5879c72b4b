const PKCS9 = '1.2.840.113549.1.9';
const SMIME = `${PKCS9}.16.2`;

export const CONTENT = {
  data: '1.2.840.113549.1.7.1',
  signedData: '1.2.840.113549.1.7.2',
  tstInfo: `${PKCS9}.16.1.4`,
  timestampedData: `${PKCS9}.16.1.31`,
};

export const ATTRIBUTE = {
  contentType: `${PKCS9}.3`,
  messageDigest: `${PKCS9}.4`,
  signingTime: `${PKCS9}.5`,
  countersignature: `${PKCS9}.6`,
  signingDescription: `${PKCS9}.13`,
  algorithmProtection: `${PKCS9}.52`,
  contentHints: `${SMIME}.4`,
  signingCertificate: `${SMIME}.12`,
  signatureTimestamp: `${SMIME}.14`,
  policy: `${SMIME}.15`,
  signerLocation: `${SMIME}.17`,
  contentTimestamp: `${SMIME}.20`,
  certificateReferences: `${SMIME}.21`,
  revocationReferences: `${SMIME}.22`,
  certificateValues: `${SMIME}.23`,
  revocationValues: `${SMIME}.24`,
  cadesCTimestamp: `${SMIME}.25`,
  referencesTimestamp: `${SMIME}.26`,
  archiveTimestampV1: `${SMIME}.27`,
  signingCertificateV2: `${SMIME}.47`,
  archiveTimestampV2: `${SMIME}.48`,
  mimeType: '0.4.0.1733.2.1',
  archiveTimestampV3: '0.4.0.1733.2.4',
  hashIndexV1: '0.4.0.1733.2.5',
  signerAttributesV2: '0.4.0.19122.1.1',
  hashIndexV2: '0.4.0.19122.1.4',
  hashIndexV3: '0.4.0.19122.1.5',
  adobeRevocation: '1.2.840.113583.1.1.8',
  commonName: '2.5.4.3',
  description: '2.5.4.13',
};

export const POLICY_URL = `${PKCS9}.16.5.1`;
/** RFC 5940. */
export const OCSP_RESPONSE = '1.3.6.1.5.5.7.16.2';
export const BASIC_OCSP_RESPONSE = '1.3.6.1.5.5.7.48.1.1';
