import { createHash } from 'node:crypto';
import { beforeAll, expect, test } from '@jest/globals';
import { call, form, ok } from '../support/client.js';
import {
  connectParties,
  CUSTOMER_ID,
  euros,
  issuance,
  issueGuarantee,
  multipart,
  type Parties,
  termsFor,
  unregistered,
} from '../support/guarantees.js';
import { judgeWithPyhanko, pdfText } from '../support/judges.js';
import { sharedStack } from '../support/shared-stack.js';
import { testWith } from '../support/tools.js';

const shared = sharedStack();
const sha256 = (content: Uint8Array | string) => createHash('sha256').update(content).digest('hex');
const record = (query: string) => call('GET', `${shared.stack.url}/verify/record?${query}`);
const page = async (query: string) => String((await call('GET', `${shared.stack.url}/verify?${query}`)).bytes);
const CERTIFICATE = '/certificate-of-authenticity';

let parties: Parties;
let path: string;
let code: string;
let sealed: Buffer;

// Whatever says "private" was sent by one party, and is not for whoever is handed the certificate.
beforeAll(async () => {
  parties = await connectParties(shared.stack, { timeZone: 'Asia/Tokyo' });
  const { applicant, guarantor, beneficiary } = parties;
  const remarks = { comments: 'private comment', approvedBy: 'private approver', bankInformation: 'private account' };
  const terms = termsFor(parties, { applicantRef: 'private ref', charges: 'private fee', ...remarks });
  const asked = multipart({ ...terms, contractNumber: 'QUAY-7' }, ['otherAttachments', 'private.txt', 'private file']);
  const { guaranteeRequestId: id } = await applicant.post('/guarantee-requests', asked);
  await guarantor.post(`/guarantee-requests/${id}/return`, { reason: 'private reason' });
  await applicant.put(`/guarantee-requests/${id}`, asked);
  const issue = await issuance(
    { ref: 'G-<1>', date: '2024-02-29' },
    undefined,
    ['additionalAttachments', 'Annex.txt', 'annex'],
    ['additionalAttachmentsApplicant', 'private invoice.txt', 'private file'],
  );
  await guarantor.post(`/guarantee-requests/${id}/issue`, issue);
  path = `/guarantees/${id}`;
  const guarantee = await beneficiary.reaches(path, 'ISSUED');
  code = guarantee.verificationCode;
  sealed = await beneficiary.get(guarantee.issuance.files[0].url);

  // Granted in another order than they were asked for.
  const claim = await beneficiary.post(`${path}/claims`, { amount: euros('250.5'), text: 'private', ...remarks });
  const amendment = await applicant.post(
    `${path}/amendments`,
    multipart({ nominalAmount: euros('2000'), ...remarks }, ['guaranteeFiles', 'Wording.txt', 'wording']),
  );
  const amended = multipart(
    { ref: 'A-1' },
    ['issuedGuaranteeFiles', 'Amendment.txt', 'amendment'],
    ['issuedGuaranteeFilesApplicant', 'private fee.txt', 'private file'],
  );
  await guarantor.post(`${path}/amendments/${amendment.requestId}/issue`, amended);
  await guarantor.post(`${path}/claims/${claim.requestId}/issue`, { ref: 'C-1' });
  await applicant.post(`${path}/amendments`, { nominalAmount: euros('7777'), details: 'private wish' });
});

testWith('pdftotext')('every party gets the same certificate, with nothing that is private to another', async () => {
  const { applicant, guarantor, beneficiary } = parties;
  const texts = await Promise.all(
    [applicant, guarantor, beneficiary].map(async (party) => pdfText(await party.get(path + CERTIFICATE))),
  );
  expect(new Set(texts.map((text) => text.replace(/Made .*/, '').replaceAll(/\s+/g, ' '))).size).toBe(1);
  const [text] = texts;
  expect(text).toMatch(/In force[^]*Made [\d-]{10} [\d:]{8} Asia\/Tokyo/);
  expect(text).toMatch(/Guarantor +Example Bank\s+Applicant +Example Builders\s+Beneficiary +Example Harbour/);
  expect(text).toMatch(/EUR 2000.00 +EUR 250.50 +EUR 0.00 +EUR 1749.50\s+Terms, version 2[^]*QUAY-7/);
  expect(text).toMatch(/Guarantee issued[^]*from EUR 1000.00 to EUR 2000.00[^]*A-1[^]*Claim paid[^]*C-1/);
  const head = (await beneficiary.get(`${path}/events`)).findLast(({ type }) => type === 'claim.issued');
  for (const shown of [code, sha256(sealed), sha256('annex'), sha256('amendment'), sha256('wording'), head.hash]) {
    expect(text).toContain(shown);
  }
  for (const hidden of ['private', sha256('private file'), CUSTOMER_ID, '7777.00']) expect(text).not.toContain(hidden);
});

testWith('pyhanko')("the guarantee and its certificate bear the guarantor's seal", async () => {
  const rootPem = String(await ok(call('GET', `${shared.stack.url}/pki/root.pem`)));
  const certificate = await parties.applicant.get(path + CERTIFICATE);
  const verdicts = await Promise.all([sealed, certificate].map((bytes) => judgeWithPyhanko(bytes, { rootPem })));
  const seal = { intact: true, coversRevision: true, trusted: true, certificateName: 'Example Bank' };
  expect(verdicts).toMatchObject([[seal], [seal]]);
});

test('the document shows how the guarantee stands, and only the code shows its parties and amounts', async () => {
  const standing = {
    guarantor: 'Example Bank',
    ref: 'G-<1>',
    date: '2024-02-29',
    inForce: true,
    expiryDate: '2099-12-31',
    timeZone: 'Asia/Tokyo',
    version: 2,
    documentHash: sha256(sealed),
    checkedAt: expect.any(String),
  };
  const byFile = await ok(call('POST', `${shared.stack.url}/verify/record`, form(sealed)));
  expect(byFile).toEqual({ ...standing, match: 'guaranteeFile', particulars: null });
  expect((await record(`code=${code.toLowerCase()}`)).body).toEqual({
    ...standing,
    match: 'guaranteeCode',
    particulars: {
      status: 'ISSUED',
      applicant: 'Example Builders',
      beneficiary: 'Example Harbour',
      nominalAmount: euros('2000.00'),
      paidAmount: euros('250.50'),
      releasedAmount: euros('0.00'),
      availableAmount: euros('1749.50'),
    },
  });
  expect(await page(`code=${code}`)).toMatch(/is in force[^]*amended[^]*G-&[^]*Example Harbour[^]*EUR 1749.50/);
  const held = await page(`hash=${sha256(sealed)}`);
  expect(held).toContain('Example Bank');
  expect(held).not.toMatch(new RegExp(`Harbour|Builders|EUR |G-<1>|${code}`));

  const certificate = await parties.beneficiary.get(path + CERTIFICATE);
  expect(await page(`hash=${sha256(certificate)}`)).toMatch(/not known[^]*certificate of authenticity, enter the code/);
});

testWith('pdftotext')('one that was kept from its beneficiary, and has ended, says so', async () => {
  const { applicant, guarantor } = parties;
  const beneficiary = unregistered({ name: 'Пример Карьер' });
  const { path, guarantee } = await issueGuarantee(parties, { beneficiary, gvpDelivery: 'APPLICANT_ONLY' });
  await guarantor.post(`${path}/close`, { ref: 'END-1' });
  const text = await pdfText(await applicant.get(path + CERTIFICATE));
  expect(text).toMatch(/No longer in force: it was closed[^]*Пример Карьер[^]*END-1/);
  expect(text).not.toContain(beneficiary.email);
  expect(await page(`code=${guarantee.verificationCode}`)).toContain('This guarantee is no longer in force');
  expect((await parties.beneficiary.request('GET', path + CERTIFICATE)).status).toBe(404);
});

test('there is no certificate before the issue', async () => {
  const { applicant, guarantor } = parties;
  const { guaranteeRequestId: id } = await applicant.post('/guarantee-requests', termsFor(parties));
  const signatories = [{ name: 'Pat Placeholder', email: 'pat@example.com' }];
  await guarantor.post(`/guarantee-requests/${id}/issue`, await issuance({ signatories }));
  const { status, body } = await guarantor.request('GET', `/guarantees/${id}${CERTIFICATE}`);
  expect([status, body.code]).toEqual([409, 'wrong_state']);
});
