import { expect, test } from '@jest/globals';
import { judge } from '../../../trust/validation/judge.js';
import { readTrustedList } from '../../../trust/xml/trusted-list.js';
import { readXades } from '../../../trust/xml/xades.js';
import { testAuthority } from '../../support/authority.js';
import { testWith } from '../../support/tools.js';
import { edited, ENVELOPED, ORDER, reference, sign, signWithXmlsec, template } from './samples.js';
import { service, status, trustedList } from './trusted-lists.js';

const authority = await testAuthority();
const [operator, other] = await Promise.all([authority.issue(), authority.issue()]);
const { issuing, tsa } = authority.keys;
const now = new Date();
const year = (value: number) => new Date(Date.UTC(value, 0));
const termsOf = (...statuses: string[]) =>
  readTrustedList(trustedList([service(issuing.certificate, ...statuses)]), { now }).anchors.flatMap(
    ({ terms }) => terms,
  );
const LIST = trustedList([
  service(issuing.certificate, status('CA/QC', 'granted', 2016)),
  service(tsa.certificate, status('TSA/QTST', 'granted', 2016)),
]);

function refusal(bytes, options = {}) {
  try {
    return readTrustedList(bytes, { now, ...options });
  } catch (error: any) {
    return `${error.code}: ${error.message}`;
  }
}

test('each approved status is a term that lasts until the next status, in whatever order the history is', () => {
  const history = [
    status('CA/PKC', 'accredited', 2008),
    status('CA/QC', 'granted', 2016),
    status('CA/QC', 'supervisionrevoked', 2012),
  ];
  expect(termsOf(status('CA/QC', 'withdrawn', 2020), ...history)).toEqual([
    { from: year(2008), until: year(2012), kind: 'ca', qualified: false },
    { from: year(2016), until: year(2020), kind: 'ca', qualified: true },
  ]);
  expect(termsOf(status('TSA', 'recognisedatnationallevel', 2016))).toEqual([
    { from: year(2016), until: null, kind: 'tsa', qualified: false },
  ]);
});

test('what is withdrawn, unknown, for other work or in doubt gives no trust or no qualification', () => {
  const purpose = (name: string) =>
    `<AdditionalServiceInformation><URI>http://uri.etsi.org/TrstSvc/TrustedList/SvcInfoExt/${name}</URI></AdditionalServiceInformation>`;
  const notQualified =
    '<Qualifications xmlns="http://uri.etsi.org/TrstSvc/SvcInfoExt/eSigDir-1999-93-EC-TrustedList/#"><QualificationElement><Qualifiers>' +
    '<Qualifier uri="http://uri.etsi.org/TrstSvc/TrustedList/SvcInfoExt/NotQualified"/></Qualifiers></QualificationElement></Qualifications>';
  const granted = (...extensions: string[]) => termsOf(status('CA/QC', 'granted', 2016, extensions));
  expect(termsOf(status('CA/QC', 'withdrawn', 2016), status('CA/QC', 'granted', 2016))).toEqual([]);
  expect(termsOf(status('CA/QC', 'withdrawn', 2016), status('CA/QC', 'granted', 2018))).toEqual([]);
  expect(termsOf(status('CA/QC', 'pondered', 2016))).toEqual([]);
  expect(termsOf(status('Certstatus/OCSP/QC', 'granted', 2016))).toEqual([]);
  expect(granted(purpose('ForWebSiteAuthentication'))).toEqual([]);
  expect(granted(purpose('ForWebSiteAuthentication'), purpose('ForeSeals'))).toMatchObject([{ qualified: true }]);
  expect(granted(notQualified)).toMatchObject([{ qualified: false }]);
});

test('a certificate that cannot be read is named, and costs no other', () => {
  const list = trustedList(
    [Buffer.from('none'), tsa.certificate].map((der) => service(der, status('TSA', 'granted', 2016))),
  );
  expect(readTrustedList(list, { now })).toMatchObject({
    territory: 'ZZ',
    nextUpdate: year(2999),
    signer: null,
    anchors: [{ certificate: Buffer.from(tsa.certificate) }],
    problems: [expect.stringContaining('"Example Service"')],
  });
});

test('a signature is trusted through the list only while its issuer was approved', async () => {
  const findings = readXades(await sign(ORDER, other, { ...authority, level: 'LT' }));
  const validUnder = async (list) =>
    (await judge(findings, { trustAnchors: readTrustedList(list, { now }).anchors })).valid;
  expect(await validUnder(LIST)).toBe(true);
  const withdrawn = service(issuing.certificate, status('CA/QC', 'withdrawn', 2020), status('CA/QC', 'granted', 2016));
  expect(await validUnder(edited(LIST, /<TSPService>.*?<\/TSPService>/s, withdrawn))).toBe(false);
});

testWith('xmlsec1')('its signature must hold, cover it, and be by a given signer', async () => {
  const signed = await signWithXmlsec(
    edited(LIST, '</TrustServiceStatusList>', `${template(reference('', ENVELOPED))}$&`),
    operator,
  );
  const signers = [other.certificate, operator.certificate];
  expect(readTrustedList(signed, { now, signers }).signer).toEqual(Buffer.from(operator.certificate));
  expect(refusal(signed, { signers: [other.certificate] })).toMatch(/^trusted_list_invalid: .*not signed by any/);
  expect(refusal(LIST, { signers })).toMatch(/is not signed\./);
  expect(refusal(edited(signed, '2016', '2015'))).toMatch(/signature does not hold. What was signed has changed/);
  expect(refusal(edited(signed, '</ds:Signature>', '<TSPService/>$&'))).toMatch(/TSPService is not signed/);
});

test('a list of lists, an overdue list and other XML are refused', () => {
  expect(refusal(edited(LIST, 'EUgeneric', 'EUlistofthelists'))).toMatch(/list of lists.*national lists/);
  expect(refusal(LIST, { now: year(3000) })).toMatch(/was to be replaced by 2999-01-01/);
  expect(refusal(edited(LIST, '2016-01-01', 'once'))).toMatch(/does not say when/);
  expect(refusal(ORDER)).toMatch(/not a trusted list/);
});
