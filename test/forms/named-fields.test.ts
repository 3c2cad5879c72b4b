import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { type Content, prepareFields, signPdf, type Slot } from '../../trust/index.js';
import { boxOfRect, rectOfBox } from '../../trust/pdf/geometry.js';
import { listFields } from '../../trust/pdf/list-fields.js';
import { formPdf } from '../support/forms.js';
import { pdfText, qpdfJson, renderPage, runTool } from '../support/judges.js';
import { certifiedPdf, onePagePdf, signedPdf } from '../support/pdfs.js';
import { expectValid, judged, signer, signWithPyhanko, time } from '../trust/pdf/support.js';

const text = (value: string): Content => ({ kind: 'text', text: value });
const written = (value: string): Content => ({ kind: 'handwriting', text: value });
const ticked: Content = { kind: 'check', checked: true };

type Answers = Record<string, Record<string, Content>>;

/** Each signer fills the fields of these names, in turn. */
async function fill(original: Uint8Array, answers: Answers, password?: string) {
  const slots = Object.entries(answers).map(([id, values]): Slot => ({
    id,
    fields: [],
    named: Object.keys(values).map((name) => ({ id: name, name })),
  }));
  let bytes = await prepareFields(original, slots, { password });
  for (const slot of slots) {
    const result = await signPdf(bytes, { signer, time, password, slot, name: slot.id, values: answers[slot.id] });
    expect(result.hiddenFields).toEqual([]);
    bytes = result.bytes;
  }
  return bytes;
}

async function valuesOf(bytes: Uint8Array, password?: string) {
  const { fields } = (await qpdfJson(bytes, { password })).acroform;
  return Object.fromEntries(fields.map(({ fullname, value }: any) => [fullname, value]));
}

const TENANT = {
  'tenant.name': text('Zoë Ἀθηνᾶ'),
  notes: text('The keys are with the neighbour, who is at home on most mornings of the week.'),
  reference: text('LEASE-42'),
  pets: ticked,
  term: { kind: 'option', index: 1 },
  floor: { kind: 'option', index: 2 },
  tenantSignature: written('Bob'),
  tenantInitials: written('B'),
} satisfies Answers[string];
const LANDLORD = { landlordSignature: written('Ada') };

async function expectTenant(bytes: Uint8Array, password?: string) {
  expect(await valuesOf(bytes, password)).toMatchObject({
    'tenant.name': 'u:Zoë Ἀθηνᾶ',
    reference: 'u:LEASE-42',
    pets: '/Yes',
    term: '/1',
    floor: 'u:Attic',
    rent: 'u:950',
  });
  const shown = await pdfText(bytes, { password });
  expect(shown.match(/LEASE-42|DRAFT|Zoë|Attic|First|neighbour/g)?.toSorted()).toEqual([
    'Attic',
    'LEASE-42',
    'LEASE-42',
    'Zoë',
    'neighbour',
  ]);
  const { pixels, width } = await renderPage(bytes, { password });
  const isDark = (x: number, y: number) => pixels[3 * (y * width + x)] < 100;
  expect([58, 98, 138].map((x) => isDark(x, 252))).toEqual([false, true, false]);
}

describe("a PDF's own fields", () => {
  test('are listed with their options, values and obstacles', async () => {
    const fields = Object.fromEntries(listFields(await formPdf()).map((field) => [field.name, field]));
    expect(fields).toMatchObject({
      'tenant.name': { type: 'text', label: 'Full name', maxLength: 40, value: null, obstacle: null },
      notes: { type: 'textarea' },
      reference: { value: 'DRAFT-0', boxes: [{}, {}] },
      pets: { type: 'checkbox', value: false },
      term: { type: 'radio', options: ['Six months', 'One year', 'Open'], value: 'Six months', boxes: [{}, {}, {}] },
      floor: { type: 'dropdown', options: ['Ground', 'First', 'Attic'], value: 'First' },
      rent: { obstacle: 'readOnly' },
      landlordSignature: { type: 'signature', boxes: [{ page: 1, x: 50, y: 350, width: 160, height: 50 }] },
    });
  });

  judged('are filled by the first signer', async () => {
    const bytes = await fill(await formPdf(), { Bob: TENANT, Ada: LANDLORD });
    const verdicts = await expectValid(bytes, ['Bob', 'Bob', 'Ada']);
    expect(verdicts.map(({ field }) => field)).toEqual(['tenantSignature', 'tenantInitials', 'landlordSignature']);
    await expectTenant(bytes);
  });

  judged.each([undefined, 'open sesame'])('are filled by a later signer (password: %s)', async (password) => {
    const encrypt = password ? ['--encrypt', password, 'owner secret', '256', '--'] : [];
    const { stdout } = await runTool('qpdf', [...encrypt, await formPdf(), '-']);
    const bytes = await fill(stdout, { Ada: LANDLORD, Bob: TENANT }, password);
    await expectValid(bytes, ['Ada', 'Bob', 'Bob'], password);
    await expectTenant(bytes, password);
  });

  judged('are filled in a file that another tool signed', async () => {
    const bytes = await fill(await signWithPyhanko(await formPdf({ preset: false })), { Bob: TENANT, Ada: LANDLORD });
    await expectValid(bytes, [expect.any(String), 'Bob', 'Bob', 'Bob', 'Ada']);
    await expectTenant(bytes);
  });

  judged('are filled and signed in a certified file, under their own lock', async () => {
    const original = await certifiedPdf(2, {
      fields: [
        '/FT /Tx /T (city) /Rect [50 700 250 720]',
        '/FT /Btn /T (agree) /Rect [50 660 66 676]',
        '/FT /Ch /Ff 131072 /T (country) /Opt [[(NL) (Netherlands)] [(SE) (Sweden)]] /Rect [50 620 250 640]',
        '/FT /Sig /T (first) /Rect [50 400 250 450] /Lock <</Action /Include /Fields [(city)]>>',
        '/FT /Sig /T (second) /Rect [300 400 500 450]',
      ],
    });
    const bytes = await fill(original, {
      Ada: { city: text('Malmö'), first: written('Ada') },
      Bob: { agree: ticked, country: { kind: 'option', index: 1 }, second: written('Bob') },
    });
    await expectValid(bytes, ['Example Author', 'Ada', 'Bob']);
    expect(await valuesOf(bytes)).toMatchObject({ city: 'u:Malmö', agree: '/Yes', country: 'u:SE' });
    expect(await pdfText(bytes)).toMatch(/Malmö[^]*Sweden/);
  });

  judged('are filled in a tagged file, however its tags are written', async () => {
    const widget = (name: string, key: number) =>
      `<</Type /Annot /Subtype /Widget /F 4 /FT /Tx /T (${name}) /StructParent ${key} /Rect [50 ${key}00 250 ${key}20]>>`;
    const tag = (object: number) => `<</Type /OBJR /Obj ${object} 0 R>>`;
    const original = onePagePdf({
      catalog: '/AcroForm <</Fields [6 0 R 7 0 R 8 0 R]>> /StructTreeRoot 9 0 R',
      page: '/Annots [6 0 R 7 0 R 8 0 R]',
      objects: [
        ...['a', 'b', 'c'].map((name, index) => widget(name, index + 1)),
        '<</Type /StructTreeRoot /K [10 0 R 12 0 R] /ParentTree 13 0 R>>',
        '<</S /Div /P 9 0 R /K 11 0 R>>',
        `<</S /Form /P 10 0 R /K ${tag(6)}>>`,
        `<</S /P /P 9 0 R /K [${tag(7)} ${tag(8)}]>>`,
        '<</Nums [1 11 0 R 2 12 0 R 3 12 0 R]>>',
      ],
    });
    const bytes = await fill(original, { Ada: {}, Bob: { a: text('1'), b: text('2'), c: text('3') } });
    await expectValid(bytes, ['Ada', 'Bob']);
    const signed = await signPdf(original, { signer, time });
    expect(listFields(signed.bytes).map(({ obstacle }) => obstacle)).toEqual([
      ...Array(3).fill('unsupported'),
      'signed',
    ]);
  });

  test('say what a signature has locked, and what signing them would lock', async () => {
    const Rect = '/Rect [50 400 250 450]';
    const bytes = await signedPdf({
      lock: '/Action /Include /Fields [(price)]',
      fields: [
        `/FT /Tx /T (price) ${Rect}`,
        `/FT /Tx /T (city) ${Rect}`,
        `/FT /Tx /T (unseen) /F 2 ${Rect}`,
        `/FT /Sig /T (some) ${Rect} /Lock <</Action /Include /Fields [(city)]>>`,
        `/FT /Sig /T (all) ${Rect} /Lock <</Action /All>>`,
      ],
    });
    expect(listFields(bytes)).toMatchObject([
      { obstacle: 'signed' },
      { obstacle: 'locked' },
      { obstacle: null },
      { obstacle: 'hidden' },
      { locks: ['city'], closes: false },
      { closes: true },
    ]);
    const slot = { id: 'a', fields: [], named: [{ id: 'p', name: 'price' }] };
    expect((await signPdf(bytes, { signer, time, slot, values: { p: text('1') } })).hiddenFields).toEqual(['p']);
    await expect(prepareFields(onePagePdf(), [slot])).rejects.toThrow('"price" is not in the PDF');
  });
});

test('a box is found again from its rectangle, on any page', () => {
  const [place, side] = [fc.nat(200), fc.integer({ min: 1, max: 200 })];
  const boxes = fc.record({ x: place, y: place, width: side, height: side });
  fc.assert(
    fc.property(boxes, fc.constantFrom(0, 90, 180, 270), fc.constantFrom(1, 2), (box, rotation, unit) => {
      const page: any = { view: [30, -40, 630, 760], rotation, unit };
      expect(boxOfRect(page, rectOfBox(page, { page: 1, ...box }))).toEqual({ ...box });
    }),
    { seed: 7 },
  );
});
