import { expect, test } from '@jest/globals';
import { plusDays } from '../../../domain/calendar.js';
import { actionAnswer, guaranteeAnswer, requestAnswer, versionAnswer } from '../../../domain/guarantee/answers.js';
import { call, clientFor, linkIn, ok, person, sign } from '../../support/client.js';
import {
  connectParties,
  CUSTOMER_ID,
  euros,
  issuance,
  issueGuarantee,
  multipart,
  newParty,
  termsFor,
} from '../../support/guarantees.js';
import { judgeWithPyhanko } from '../../support/judges.js';
import { signedPdf } from '../../support/pdfs.js';
import type { Stack } from '../../support/stack.js';
import { testWith } from '../../support/tools.js';

const names = (files: any[]) => files.map(({ name }) => name);

/** `/openapi.json` is made from these schemas. Parsing drops what they do not name. */
const expectShape = (schema: any, answer: unknown) => expect(schema.parse(answer)).toEqual(answer);

export function lifeTests(shared: { stack: Stack }) {
  const linkFor = async ({ email }) => linkIn((await clientFor(shared.stack, '').mail(email))[0]);

  testWith('pyhanko')(
    'three organizations go from request to close, and pyHanko accepts what they are left with',
    async () => {
      const parties = await connectParties(shared.stack);
      const { applicant, guarantor, beneficiary } = parties;
      const terms = termsFor(parties, { applicantRef: 'PIER-7', charges: 'One per cent', applicableRule: 'URDG' });
      const { guaranteeRequestId: id } = await applicant.post('/guarantee-requests', terms);
      const [request, path] = [`/guarantee-requests/${id}`, `/guarantees/${id}`];
      expect(await guarantor.get(request)).toMatchObject({
        status: 'REQUESTED',
        customerId: CUSTOMER_ID,
        submission: 1,
      });

      await guarantor.post(`${request}/return`, { reason: 'Attach the contract.' });
      expect(await applicant.get(request)).toMatchObject({
        status: 'RETURNED',
        declined: { reason: 'Attach the contract.' },
      });
      const resubmitted = await applicant.put(
        request,
        multipart(terms, ['otherAttachments', 'Contract.txt', 'A pier.']),
      );
      expect(resubmitted).toMatchObject({ status: 'RESUBMITTED', submission: 2 });
      expectShape(requestAnswer, resubmitted);
      expect(String(await guarantor.get((await guarantor.get(request)).otherAttachments[0].url))).toBe('A pier.');
      const stale = await guarantor.request('POST', `${request}/issue`, await issuance({ submission: 1 }));
      expect([stale.status, stale.body.code]).toEqual([409, 'request_changed']);

      const [signatory, upload] = [person('Ada Quill'), await signedPdf()];
      const body = await issuance(
        { submission: 2, signatories: [signatory] },
        upload,
        ['additionalAttachments', 'Both.txt', 'For both.'],
        ['additionalAttachmentsApplicant', 'Fees.txt', 'Our fees.'],
      );
      expect((await guarantor.post(`${request}/issue`, body)).status).toBe('SIGNING');
      expect((await beneficiary.request('GET', path)).status).toBe(404);
      await ok(sign(await linkFor(signatory)));

      const held = await beneficiary.reaches(path, 'ISSUED');
      expect(held).toMatchObject({ applicantRef: null, charges: null, customerId: null, otherAttachments: [] });
      expect([names(held.issuance.additionalAttachments), held.issuance.additionalAttachmentsApplicant]).toEqual([
        ['Both.txt'],
        [],
      ]);
      const [fees] = (await applicant.get(path)).issuance.additionalAttachmentsApplicant;
      expect((await beneficiary.request('GET', `${path}/files/${fees.id}`)).status).toBe(404);

      const date = plusDays(held.issuance.date, 1);
      const steps = [
        ['amendment', applicant, { nominalAmount: euros('1500') }, '1500.00'],
        ['claim', beneficiary, { amount: euros('400.5'), text: 'The pier is late.' }, '1099.50'],
        ['release', beneficiary, { amount: euros('99.49') }, '1000.01'],
      ] as const;
      for (const [kind, asker, asked, left] of steps) {
        const one = `${path}/${kind}s/${(await asker.post(`${path}/${kind}s`, asked))[`${kind}RequestId`]}`;
        expect(await guarantor.post(`${one}/return`, { reason: 'Once more.' })).toMatchObject({
          status: 'RETURNED',
          reason: 'Once more.',
        });
        expect((await asker.put(one, asked)).status).toBe('RESUBMITTED');
        await guarantor.post(`${one}/issue`, { issuance: { ref: kind, date } });
        for (const party of Object.values(parties)) {
          const shown = await party.get(one);
          expect(shown).toMatchObject({ status: 'ISSUED', issuance: { ref: kind, date } });
          expectShape(actionAnswer(kind), shown);
          expect((await party.get(path)).availableAmount).toEqual(euros(left));
        }
      }
      const { versions } = await beneficiary.get(`${path}/versions`);
      expect(versions.map(({ nominalAmount }) => nominalAmount.amount)).toEqual(['1000.00', '1500.00']);
      expectShape(versionAnswer, versions[1]);

      expectShape(actionAnswer('close'), await guarantor.post(`${path}/close`));
      const closed = await applicant.get(path);
      expect(closed).toMatchObject({ status: 'CLOSED', availableAmount: euros('0.00'), paidAmount: euros('400.50') });
      expectShape(guaranteeAnswer, closed);
      expect((await beneficiary.request('POST', `${path}/claims`, steps[1][2])).body.code).toBe('wrong_state');

      const rootPem = String(await ok(call('GET', `${shared.stack.url}/pki/root.pem`)));
      const sealed = await beneficiary.get(held.issuance.files[0].url);
      expect(sealed.subarray(0, upload.length).equals(upload)).toBe(true);
      const good = { intact: true, coversRevision: true, changesAllowed: true };
      const certificate = await beneficiary.get(`${path}/certificate-of-authenticity`);
      expect(
        await Promise.all([sealed, certificate].map((bytes) => judgeWithPyhanko(bytes, { rootPem }))),
      ).toMatchObject([
        [
          { ...good, field: 'Author' },
          { ...good, trusted: true, signerName: 'Ada Quill' },
          { ...good, trusted: true, signerName: 'Example Bank' },
        ],
        [{ ...good, trusted: true }],
      ]);
    },
  );

  test("a signatory's decline or silence sends the request back to the guarantor, who can issue it again", async () => {
    const parties = await connectParties(shared.stack);
    const { applicant, guarantor } = parties;
    const { guaranteeRequestId: id } = await applicant.post('/guarantee-requests', termsFor(parties));
    const [request, signatory] = [`/guarantee-requests/${id}`, person('Bo Reed')];
    await guarantor.post(`${request}/issue`, await issuance({ signatories: [signatory] }));
    await ok(call('POST', `${await linkFor(signatory)}/decline`, { reason: 'Over the limit.' }));

    expect(await guarantor.reaches(request, 'REQUESTED')).toMatchObject({
      signing: { outcome: 'declined' },
      issuance: null,
    });
    expect(await applicant.get(request)).toMatchObject({ guaranteeId: null, signing: null });
    await guarantor.post(`${request}/issue`, await issuance({ signatories: [signatory], signingExpiresIn: 1 }));
    expect((await guarantor.reaches(request, 'REQUESTED')).signing.outcome).toBe('expired');
    await guarantor.post(`${request}/issue`, await issuance());
    await parties.beneficiary.reaches(`/guarantees/${id}`, 'ISSUED');
  });

  test('claims and releases that are issued at once never take more than there is', async () => {
    const parties = await connectParties(shared.stack);
    const { guarantor, beneficiary } = parties;
    const { path } = await issueGuarantee(parties);
    // A release that is older than an open claim would be refused for that, whatever is left.
    const kinds = ['claims', 'claims', 'claims', 'releases', 'releases', 'releases'];
    const asked = { amount: euros('300'), text: 'As agreed.' };
    const made = [];
    for (const kind of kinds) made.push(await beneficiary.post(`${path}/${kind}`, asked));
    const answers = await Promise.all(
      kinds.map((kind, index) =>
        guarantor.request('POST', `${path}/${kind}/${made[index].requestId}/issue`, { ref: 'R' }),
      ),
    );
    expect(answers.filter(({ status }) => status === 200)).toHaveLength(3);
    expect(answers.flatMap(({ body }) => body.code ?? [])).toEqual(Array(3).fill('amount_exceeded'));
    expect((await guarantor.get(path)).availableAmount).toEqual(euros('100.00'));
  });

  test('a repeat with its key is applied once and answered alike, also when it ends the guarantee', async () => {
    const parties = await connectParties(shared.stack);
    const { path } = await issueGuarantee(parties);
    for (const [amount, left] of [
      ['400', '600.00'],
      ['600', '0.00'],
    ]) {
      const pay = () =>
        ok(
          parties.guarantor.request(
            'POST',
            `${path}/claims`,
            { amount: euros(amount), text: 'On paper.', ref: 'P' },
            { 'Idempotency-Key': amount },
          ),
        );
      const [first, ...others] = [...(await Promise.all([pay(), pay(), pay()])), await pay()];
      expect(others).toEqual([first, first, first]);
      expect((await parties.guarantor.get(path)).availableAmount).toEqual(euros(left));
    }
    expect((await parties.guarantor.get(path)).status).toBe('CLOSED');
  });

  test('a direct issue is held back until it is delivered, and a waiting amendment does not undo a reassignment', async () => {
    const parties = await connectParties(shared.stack);
    const { applicant, guarantor, beneficiary } = parties;
    const terms = termsFor(parties, { applicant: { uuid: applicant.id }, gvpDelivery: 'APPLICANT_ONLY' });
    const path = `/guarantees/${(await guarantor.post('/guarantees', await issuance(terms))).guaranteeId}`;
    await applicant.reaches(path, 'ISSUED');
    expect((await beneficiary.request('GET', path)).status).toBe(404);
    expect((await beneficiary.get('/notifications/new')).notifications).toEqual([]);
    await applicant.post(`${path}/deliver`);
    expect((await beneficiary.get(path)).gvpDelivery).toBe('APPLICANT_BENEFICIARY');

    const waiting = await applicant.post(`${path}/amendments`, {
      beneficiary: terms.beneficiary,
      validity: 'UNLIMITED',
    });
    const successor = await newParty(shared.stack, 'beneficiary', { name: 'Example Port' });
    await guarantor.post(`${path}/amendments`, { beneficiary: { uuid: successor.id }, issuance: { ref: 'A-1' } });
    await guarantor.post(`${path}/amendments/${waiting.requestId}/issue`, { ref: 'A-2' });
    expect(await successor.get(path)).toMatchObject({
      beneficiary: { name: 'Example Port' },
      version: 3,
      expiresAt: null,
    });
    expect((await beneficiary.request('GET', path)).status).toBe(404);
  });
}
