import { beforeAll, expect, test } from '@jest/globals';
import {
  connectParties,
  euros,
  issuance,
  issueGuarantee,
  multipart,
  newParty,
  type Parties,
  termsFor,
  unregistered,
  type Upload,
} from '../../support/guarantees.js';
import { encryptedPdf, lockedPdf, plainPdf } from '../../support/pdfs.js';
import type { Stack } from '../../support/stack.js';

const MB = 1024 * 1024;

const EVERY_FIELD = {
  instrument: 'STANDBY_LC',
  applicantRef: 'PIER-7',
  obligor: { name: 'Example Piling', address: { city: 'Exampleton' } },
  correspondentGuarantor: { name: 'Example Overseas Bank', bic: 'EXAMDEFFXXX' },
  formInstrument: 'DIRECT',
  guarantorDetailsSpecifiedBy: 'APPLICANT',
  guaranteeType: 'PERFORM_CONTRACT',
  guaranteeTypeOther: 'Warranty',
  guaranteeWording: 'WORDING_BENEFICIARY',
  guaranteeWordingOther: 'Their form',
  guaranteeText: 'We undertake to pay.\nOn first demand.',
  governingLaw: 'DE',
  governingLawOther: 'None other',
  governingLawSubdivision: 'Hesse',
  placeOfJurisdiction: 'Kassel',
  applicableRule: 'ISPR',
  applicableRuleOther: 'As amended',
  expiryCondition: 'On handover',
  referenceType: 'CONTRACT',
  referenceDate: '2020-07-23',
  referenceExpiryDate: '2020-07-30',
  contractNumber: 'XS-1',
  contractAmount: { currency: 'KWD', amount: '12.345' },
  contractCoverage: '17.5',
  instrumentPurpose: 'SUPPLY & FIT OF PILES X 5',
  deliveryType: 'DIGITAL',
  gvpDelivery: 'APPLICANT_ONLY',
  deliverTo: 'APPLICANT',
  deliveryAddress: 'Beispielstraße 1, Müsterstadt',
  deliveryMethod: 'OTHR',
  deliveryMethodDetails: 'By boat',
  comments: 'Urgent',
  language: 'en',
  approvedBy: 'Ada Quill',
  demandIndicator: 'NMLT',
  charges: 'Ours',
  confirmationIndicator: 'YES',
  bankInformation: 'Account 1',
};

export function inputTests(shared: { stack: Stack }) {
  let parties: Parties;
  beforeAll(async () => void (parties = await connectParties(shared.stack)));
  const send = (terms: object, ...files: Upload[]) =>
    parties.applicant.request('POST', '/guarantee-requests', multipart(termsFor(parties, terms), ...files));

  test('every field comes back as it was sent, and what was read can be resubmitted as it is', async () => {
    const { body, headers } = await send(EVERY_FIELD);
    expect(body).toMatchObject(EVERY_FIELD);
    expect(headers.get('Ignored-Properties')).toBeNull();
    const path = `/guarantee-requests/${body.guaranteeRequestId}`;
    await parties.guarantor.post(`${path}/return`, { reason: 'Once more.' });
    expect(await parties.applicant.put(path, await parties.applicant.get(path))).toMatchObject(EVERY_FIELD);
    expect((await parties.applicant.post(`${path}/withdraw`)).status).toBe('WITHDRAWN');
    expect((await parties.guarantor.request('POST', `${path}/issue`, await issuance())).body.code).toBe('wrong_state');
  });

  test.each([
    ['guaranteeText', { guaranteeWording: 'WORDING_APPLICANT' }],
    ['placeOfJurisdiction', { placeOfJurisdiction: 'Kassel' }],
    ['expiryDate', { expiryDate: null }],
    ['expiryDate', { validity: 'UNLIMITED' }],
    ['expiryDate', { expiryDate: '2020-09-23' }],
    ['expiryDate', { expiryDate: '2099-02-30' }],
    ['guaranteeTypeOther', { guaranteeType: 'OTHER' }],
    ['deliveryAddress', { deliveryAddress: 'x'.repeat(781) }],
    ['comments', { comments: 'a\0b' }],
    ['comments', { comments: 'half \ud83d' }],
    ['nominalAmount.amount', { nominalAmount: { currency: 'JPY', amount: '1.5' } }],
    ['nominalAmount.currency', { nominalAmount: { currency: 'EURO', amount: '1' } }],
    ['beneficiary', { beneficiary: { name: 'Example Quarry' } }],
    ['beneficiary.adress', { beneficiary: unregistered({ adress: 'Here' }) }],
    ['expiryData', { expiryData: '2099-01-01' }],
  ])('a fault in %s is named (%#)', async (path, terms) => {
    const { status, body } = await send(terms);
    expect([status, body.errors?.map((error) => error.path)]).toEqual([400, [path]]);
  });

  test('files are judged by their size and their content', async () => {
    const text = (size: number): Upload => ['otherAttachments', 'Notes.txt', Buffer.alloc(size, 'a')];
    const outcome = async (...files: Upload[]) => {
      const { status, body } = await send({}, ...files);
      return [status, body.code];
    };
    expect(await outcome(text(10 * MB))).toEqual([201, undefined]);
    expect(await outcome(text(10 * MB + 1))).toEqual([413, 'file_too_large']);
    expect(await outcome(text(10 * MB), text(10 * MB), text(MB))).toEqual([413, 'body_too_large']);
    expect(await outcome(...Array(11).fill(text(1)))).toEqual([400, 'invalid_request']);
    expect(await outcome(['attachment', 'Notes.txt', 'Under the wrong name.'])).toEqual([400, 'invalid_request']);
    expect(await outcome(['otherAttachments', 'Program.pdf', Buffer.from('7f454c4602010100000000', 'hex')])).toEqual([
      422,
      'file_type_not_allowed',
    ]);
    const { body } = await send({ guaranteeWording: 'WORDING_APPLICANT' }, [
      'guaranteeFiles',
      'Wording.png',
      await plainPdf(),
    ]);
    expect(body.guaranteeFiles).toMatchObject([{ contentType: 'application/pdf' }]);
  });

  test('a document that could not be sealed is refused, and the request stays open', async () => {
    const path = `/guarantee-requests/${(await send({})).body.guaranteeRequestId}`;
    for (const bytes of [Buffer.from('No PDF.'), await lockedPdf(), await encryptedPdf({ user: 'secret' })]) {
      const { status, body } = await parties.guarantor.request('POST', `${path}/issue`, await issuance({}, bytes));
      expect([status, body.errors[0].path]).toEqual([422, 'issuedGuaranteeFiles']);
    }
    expect((await parties.guarantor.request('POST', `${path}/issue`, { ref: 'G' })).status).toBe(400);
    expect((await parties.guarantor.get(path)).status).toBe('REQUESTED');
  });

  test('a release that was meant to be partial is never taken for a full one', async () => {
    const { path } = await issueGuarantee(parties);
    for (const release of [{ releaseType: 'PARTIAL' }, { releaseAmount: euros('1') }, { amount: '' }]) {
      for (const party of [parties.beneficiary, parties.guarantor]) {
        const { status, body } = await party.request('POST', `${path}/releases`, { ...release, ref: 'R' });
        expect([status, body.errors[0].path]).toEqual([400, expect.stringMatching(/amount/i)]);
      }
    }
  });

  test('a full release with anything unknown in it is refused', async () => {
    const { path } = await issueGuarantee(parties);
    const fault = async (party: any, body: object) =>
      (await party.request('POST', `${path}/releases`, body)).body.errors?.[0].path;
    expect(await fault(parties.beneficiary, { release: { amount: euros('1') } })).toBe('release');
    expect(await fault(parties.guarantor, { issuance: { ref: 'R', sum: euros('1') } })).toBe('sum');
  });

  test('a request needs an accepted connection', async () => {
    const applicant = await newParty(shared.stack, 'applicant', { name: 'Example Roofing' });
    const ask = async () => (await applicant.request('POST', '/guarantee-requests', termsFor(parties))).body;
    const { connectionId } = await applicant.post('/connections', { guarantor: parties.guarantor.id });
    expect((await ask()).code).toBe('not_connected');
    await parties.guarantor.post(`/connections/${connectionId}/accept`, { customerId: 'ROOF' });
    expect((await ask()).customerId).toBe('ROOF');
    await parties.guarantor.post(`/connections/${connectionId}/reject`);
    expect((await ask()).code).toBe('not_connected');
  });

  test("an unregistered beneficiary is matched in its applicant's address book, and in nobody else's", async () => {
    const given = unregistered();
    const named = async (beneficiary: object) =>
      (await send({ beneficiary, nominalAmount: euros('5') })).body.beneficiary;
    const first = await named(given);
    expect(first).toMatchObject({ ...given, registered: false });
    expect(await named({ name: given.name.toUpperCase(), email: given.email })).toEqual(first);
    expect(await named({ uuid: first.uuid })).toEqual(first);
    expect(await parties.applicant.get('/address-book')).toEqual({ beneficiaries: [first] });
    const others = await connectParties(shared.stack);
    const borrowed = await others.applicant.request(
      'POST',
      '/guarantee-requests',
      termsFor(others, { beneficiary: { uuid: first.uuid } }),
    );
    expect(borrowed.body.errors).toMatchObject([{ path: 'beneficiary.uuid' }]);
  });
}
