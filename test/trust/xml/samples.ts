// XML files, our signatures of them, and xmlsec1's.
import { createPrivateKey } from 'node:crypto';
import { toPem } from '../../../trust/x509/certificate.js';
import { completeXades, prepareXades } from '../../../trust/xml/xades.js';
import { runTool } from '../../support/judges.js';

export const DS = 'http://www.w3.org/2000/09/xmldsig#';
export const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
export const C14N = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
export const C14N11 = 'http://www.w3.org/2006/12/xml-c14n11';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const SHA256 = 'http://www.w3.org/2001/04/xmlenc#sha256';
const FILTER_2 = 'http://www.w3.org/2002/06/xmldsig-filter2';

export const ORDER = Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<!-- Exported for Example Freight -->
<Order xmlns="urn:example:order" xmlns:unit="urn:example:unit" number='42'>
  <Buyer>Zoë Quill &amp; Søn</Buyer>
  <Lines Id="lines"><Line kind="unit:crate"><![CDATA[2 < 3]]></Line><Line/></Lines>
  <Amount currency="EUR">1000.00</Amount>
</Order>
`);

export const text = (bytes) => Buffer.from(bytes).toString();

/** Fails when there is nothing to replace, so that no test passes on a file that it did not change. */
export function edited(bytes, from: string | RegExp, to) {
  const changed = text(bytes).replace(from, to);
  if (changed === text(bytes)) throw new Error(`${String(from)} is not in the file`);
  return Buffer.from(changed);
}

export async function sign(bytes, key, options: any = {}) {
  const draft = structuredClone(prepareXades(bytes, { time: new Date(), chain: key.chain, ...options }));
  return Buffer.from(await completeXades(draft, await key.sign(draft.toBeSigned, draft.algorithm), options));
}

export const transform = (algorithm: string, inner = '') =>
  `<ds:Transform Algorithm="${algorithm}">${inner}</ds:Transform>`;
const escaped = (expression: string) => expression.replaceAll('<', '&lt;');
export const ENVELOPED = transform(`${DS}enveloped-signature`);
export const xpath = (expression: string) =>
  transform('http://www.w3.org/TR/1999/REC-xpath-19991116', `<ds:XPath>${escaped(expression)}</ds:XPath>`);
export const filter2 = (...steps: [string, string][]) =>
  transform(
    FILTER_2,
    steps.map(([kind, path]) => `<f:XPath xmlns:f="${FILTER_2}" Filter="${kind}">${escaped(path)}</f:XPath>`).join(''),
  );

export const reference = (uri: string, transforms = '', digest = SHA256) =>
  `<ds:Reference URI="${uri}">${transforms && `<ds:Transforms>${transforms}</ds:Transforms>`}` +
  `<ds:DigestMethod Algorithm="${digest}"/><ds:DigestValue/></ds:Reference>`;

/** A signature for xmlsec1 to fill in. */
export const template = (
  references: string,
  { id = 'theirs', method = `${MORE}ecdsa-sha256`, form = C14N, keyInfo = '<ds:X509Data/>', objects = '' } = {},
) =>
  `<ds:Signature xmlns:ds="${DS}" Id="${id}"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="${form}"/>` +
  `<ds:SignatureMethod Algorithm="${method}"/>${references}</ds:SignedInfo><ds:SignatureValue/>` +
  `<ds:KeyInfo>${keyInfo}</ds:KeyInfo>${objects}</ds:Signature>`;

const nth = (index: number) => ['--node-xpath', `(//*[local-name()='Signature'])[${index + 1}]`];
const withIds = (elements: string[]) => elements.flatMap((element) => ['--id-attr:Id', element]);

/** Fills in the template at `index`. `ids` names the elements whose `Id` is referred to. */
export async function signWithXmlsec(xml: string | Uint8Array, key, { index = 0, ids = [] as string[] } = {}) {
  const pem = createPrivateKey({ key: Buffer.from(key.privateKey), format: 'der', type: 'pkcs8' });
  const certificate = Buffer.from(key.chain[0]).toString('base64');
  const filled = text(xml).replace(
    '<ds:X509Data/>',
    `<ds:X509Data><ds:X509Certificate>${certificate}</ds:X509Certificate></ds:X509Data>`,
  );
  const keyFile = Buffer.from(pem.export({ format: 'pem', type: 'pkcs8' }));
  const options = ['--sign', '--privkey-pem', keyFile, ...withIds(ids), ...nth(index)];
  return (await runTool('xmlsec1', [...options, Buffer.from(filled)])).stdout;
}

/** Whether xmlsec1 verifies the signature at `index` of each file, up to the root. */
export async function xmlsecAccepts(files: Uint8Array[], root: Uint8Array, { index = 0, content }: any = {}) {
  const outside = content ? ['--url-map:content', content] : ['--enabled-reference-uris', 'empty,same-doc'];
  const options = ['--verify', '--trusted-pem', Buffer.from(toPem(root)), ...outside, ...nth(index)];
  const { stderr } = await runTool('xmlsec1', [...options, ...files], [0, 1]);
  return stderr.match(/^OK$/gm)?.length === files.length;
}
