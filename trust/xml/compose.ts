// The ds:Signature of a XAdES-B-B signature (ETSI EN 319 132-1, section 6), but for its value.
import { randomBytes } from 'node:crypto';
import { assertHash, digestOf, hashOf } from '../algorithms.js';
import { usesPss } from '../algorithms/schemes.js';
import { policyOid } from '../cms/claims.js';
import type { Digest, Packaging, SignaturePolicy, Statement } from '../types.js';
import { leafOf, parseCertificate } from '../x509/certificate.js';
import * as names from './identifiers.js';
import { DS, STATEMENT, XADES } from './identifiers.js';
import { base64, canonicalMarkup, escaped, tag } from './markup.js';

export interface Terms extends Statement {
  chain: readonly Uint8Array[];
  packaging: Packaging;
  /** Of the signed file. A detached signature refers to it by this name. */
  fileName?: string | undefined;
  mimeType?: string | undefined;
}

/**
 * The signatures that stand beside ours, so that more can follow and each can be extended. One further down is part of
 * what is signed. It uses no prefix, since the exclusive form would not sign what a prefix means here.
 */
const SIBLING_SIGNATURES = `/*/*[local-name()='Signature' and namespace-uri()='${DS}']`;

export const newId = (kind: string): string => `${kind}-${randomBytes(12).toString('hex')}`;
export const valueIdOf = (id: string): string => `${id}-value`;

const ds = (name: string, ...children: (string | false | undefined)[]) => tag(`ds:${name}`, {}, ...children);
const xades = (name: string, ...children: (string | false | undefined)[]) => tag(`xades:${name}`, {}, ...children);
const method = (name: string, Algorithm: string, inner?: string) => tag(`ds:${name}`, { Algorithm }, inner);
const digestPair = (digest: Digest, hash: Uint8Array) =>
  method('DigestMethod', names.DIGEST_URIS[digest]) + ds('DigestValue', base64(hash));

function policyOf({ oid, hash, digest, url }: SignaturePolicy): string {
  policyOid(oid);
  assertHash(hash, digest);
  const identifier = xades('SigPolicyId', tag('xades:Identifier', { Qualifier: 'OIDAsURN' }, `urn:oid:${oid}`));
  const where = url && xades('SigPolicyQualifiers', xades('SigPolicyQualifier', xades('SPURI', escaped(url))));
  const digested = xades('SigPolicyHash', digestPair(digest, hash));
  return xades('SignaturePolicyIdentifier', xades('SignaturePolicyId', identifier, digested, where));
}

function signedProperties(id: string, digest: Digest, terms: Terms): string {
  const { chain, time, policy, location, packaging, fileName } = terms;
  const { mimeType = packaging === 'enveloped' ? 'text/xml' : 'application/octet-stream' } = terms;
  const certificate = xades('Cert', xades('CertDigest', digestPair(digest, hashOf(digest, leafOf(chain)))));
  const format = tag(
    'xades:DataObjectFormat',
    { ObjectReference: `#${id}-data` },
    fileName && xades('Description', escaped(fileName)),
    xades('MimeType', escaped(mimeType)),
  );
  return tag(
    'xades:SignedProperties',
    { 'xmlns:ds': DS, 'xmlns:xades': XADES, Id: `${id}-properties` },
    xades(
      'SignedSignatureProperties',
      xades('SigningTime', time.toISOString().replace(/\.\d+/, '')),
      xades('SigningCertificateV2', certificate),
      policy && policyOf(policy),
      location && xades('SignatureProductionPlaceV2', xades('City', escaped(location))),
    ),
    xades('SignedDataObjectProperties', format),
  );
}

function statementOf(id: string, { name, reason, profile }: Terms): string | undefined {
  const said = Object.entries({ Name: name, Reason: reason, Profile: profile })
    .map(([key, value]) => (value ? tag(key, {}, escaped(value)) : ''))
    .join('');
  if (!said) return undefined;
  const property = tag('ds:SignatureProperty', { Target: `#${id}` }, tag('Statement', { xmlns: STATEMENT }, said));
  return tag('ds:SignatureProperties', { 'xmlns:ds': DS, Id: `${id}-statement` }, property);
}

function dataReference(id: string, { packaging, fileName }: Terms): [Record<string, string>, string | undefined] {
  const transform = (uri: string, inner?: string) => method('Transform', uri, inner);
  if (packaging === 'detached') return [{ URI: encodeURIComponent(fileName || 'content') }, undefined];
  if (packaging === 'enveloping') return [{ Type: `${DS}Object`, URI: `#${id}-content` }, transform(names.BASE64)];
  const filter = tag('XPath', { xmlns: names.FILTER_2, Filter: 'subtract' }, SIBLING_SIGNATURES);
  // The first transform is for verifiers that know no XPath. The last is inclusive, to sign every namespace declaration.
  return [{ URI: '' }, transform(names.ENVELOPED) + transform(names.FILTER_2, filter) + transform(names.INCLUSIVE)];
}

/** `data` is what the first reference digests. The SignatureValue is left empty. */
export function composeSignature(
  data: Uint8Array,
  terms: Terms,
): { id: string; markup: string; toBeSigned: Uint8Array } {
  const { chain, algorithm, packaging } = terms;
  const id = newId('signature');
  const digest = digestOf(algorithm);
  const { publicKey } = parseCertificate(leafOf(chain));
  const scheme = usesPss(publicKey, algorithm) ? 'pss' : publicKey.asymmetricKeyType === 'ec' ? 'ecdsa' : 'rsa';
  const signatureMethod = names.SIGNATURE_METHODS.find((known) => known.scheme === scheme && known.digest === digest);

  const reference = (attributes: Record<string, string>, transforms: string | undefined, bytes: Uint8Array) =>
    tag(
      'ds:Reference',
      attributes,
      transforms && ds('Transforms', transforms),
      digestPair(digest, hashOf(digest, bytes)),
    );
  const referenceTo = (part: string, markup: string, Type?: string) =>
    reference(
      { ...(Type && { Type }), URI: `#${id}-${part}` },
      method('Transform', names.EXCLUSIVE),
      canonicalMarkup(markup),
    );

  const properties = signedProperties(id, digest, terms);
  const statement = statementOf(id, terms);
  const certificates = ds('X509Data', ...chain.map((der) => ds('X509Certificate', base64(der))));
  const keyInfo = tag('ds:KeyInfo', { 'xmlns:ds': DS, Id: `${id}-key` }, certificates);
  const [target, transforms] = dataReference(id, terms);
  const signedInfo = tag(
    'ds:SignedInfo',
    { 'xmlns:ds': DS },
    method('CanonicalizationMethod', names.EXCLUSIVE),
    method('SignatureMethod', signatureMethod?.uri ?? ''),
    reference({ Id: `${id}-data`, ...target }, transforms, data),
    referenceTo('properties', properties, 'http://uri.etsi.org/01903#SignedProperties'),
    referenceTo('key', keyInfo),
    statement && referenceTo('statement', statement, `${DS}SignatureProperties`),
  );
  const markup = tag(
    'ds:Signature',
    { 'xmlns:ds': DS, Id: id },
    signedInfo,
    tag('ds:SignatureValue', { Id: valueIdOf(id) }),
    keyInfo,
    ds('Object', tag('xades:QualifyingProperties', { 'xmlns:xades': XADES, Target: `#${id}` }, properties)),
    statement && ds('Object', statement),
    packaging === 'enveloping' && tag('ds:Object', { Id: `${id}-content`, Encoding: names.BASE64 }, base64(data)),
  );
  return { id, markup, toBeSigned: canonicalMarkup(signedInfo) };
}
