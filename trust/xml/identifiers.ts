// Names from XML Signature 1.1, RFC 9231 and ETSI EN 319 132-1.

export const DS = 'http://www.w3.org/2000/09/xmldsig#';
export const DS11 = 'http://www.w3.org/2009/xmldsig11#';
export const XADES = 'http://uri.etsi.org/01903/v1.3.2#';
export const XADES141 = 'http://uri.etsi.org/01903/v1.4.1#';
/** Of what XAdES has no property for: the signer's name, the reason and the profile. */
export const STATEMENT = 'urn:countersign:statement:1';

export const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
export const INCLUSIVE_11 = 'http://www.w3.org/2006/12/xml-c14n11';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const ENVELOPED = `${DS}enveloped-signature`;
export const BASE64 = `${DS}base64`;
export const XPATH = 'http://www.w3.org/TR/1999/REC-xpath-19991116';
export const FILTER_2 = 'http://www.w3.org/2002/06/xmldsig-filter2';

export const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const MORE_2007 = 'http://www.w3.org/2007/05/xmldsig-more#';
const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';

/** Any version, from 1.1.1 on. */
export const isXades = (uri: string): boolean => /^http:\/\/uri\.etsi\.org\/01903\/v1\.\d\.\d#$/.test(uri);

/** By Node's name. */
export const DIGEST_URIS = {
  md5: `${MORE}md5`,
  sha1: `${DS}sha1`,
  ripemd160: `${XMLENC}ripemd160`,
  sha224: `${MORE}sha224`,
  sha256: `${XMLENC}sha256`,
  sha384: `${MORE}sha384`,
  sha512: `${XMLENC}sha512`,
  'sha3-256': `${MORE_2007}sha3-256`,
  'sha3-384': `${MORE_2007}sha3-384`,
  'sha3-512': `${MORE_2007}sha3-512`,
};

export type XmlDigest = keyof typeof DIGEST_URIS;

export const digestAt = (uri: string | undefined): XmlDigest | undefined =>
  (Object.keys(DIGEST_URIS) as XmlDigest[]).find((name) => DIGEST_URIS[name] === uri);

export interface SignatureMethod {
  uri: string;
  scheme: 'rsa' | 'pss' | 'ecdsa' | 'dsa';
  digest: XmlDigest;
}

const family = (scheme: SignatureMethod['scheme'], digests: XmlDigest[], uri: (digest: string) => string) =>
  digests.map((digest): SignatureMethod => ({ scheme, digest, uri: uri(digest) }));
const SHA2: XmlDigest[] = ['sha224', 'sha256', 'sha384', 'sha512'];

/** RSA-PSS with its parameters spelled out. */
export const PSS_WITH_PARAMETERS = { uri: `${MORE_2007}rsa-pss`, namespace: MORE_2007 };

export const SIGNATURE_METHODS: SignatureMethod[] = [
  ...family('rsa', ['sha1'], () => `${DS}rsa-sha1`),
  ...family('rsa', ['md5', 'ripemd160', ...SHA2], (digest) => `${MORE}rsa-${digest}`),
  ...family('pss', ['sha256', 'sha384', 'sha512'], (digest) => `${MORE_2007}${digest}-rsa-MGF1`),
  ...family('ecdsa', ['sha1', ...SHA2], (digest) => `${MORE}ecdsa-${digest}`),
  ...family('ecdsa', ['ripemd160'], () => `${MORE_2007}ecdsa-ripemd160`),
  ...family('dsa', ['sha1'], () => `${DS}dsa-sha1`),
  ...family('dsa', ['sha256'], () => `${DS11}dsa-sha256`),
];
