import { expect } from '@jest/globals';
import { PDFDocument } from 'pdf-lib';
import { pdfText, qpdfJson, renderPage, runTool } from '../../support/judges.js';
import { assemblePdf, onePagePdf, plainPdf, signedPdf, stream } from '../../support/pdfs.js';
import { expectValid, judged, NAMES, signTwice } from './support.js';

const widget = (row: number, entries: string, width = 200) =>
  `<</Type /Annot /Subtype /Widget /F 4 /Rect [300 ${770 - 30 * row} ${300 + width} ${790 - 30 * row}] ${entries}>>`;
const utf16 = (text: string) => `<${Buffer.from(`\ufeff${text}`, 'utf16le').swap16().toString('hex')}>`;
const valuesOf = async (bytes: Uint8Array) =>
  Object.fromEntries((await qpdfJson(bytes)).acroform.fields.map(({ fullname, value }) => [fullname, value]));

/** Filled by a tool that sets values and leaves the drawing to the viewer. */
function undrawnForm(): Buffer {
  const objects = [
    widget(0, `/FT /Tx /T (city) /V ${utf16('Αθήνα, Zürich')} /MK <</BC [0] /BG [0.9 0.9 1]>>`),
    widget(1, '/FT /Tx /T (stale) /V (New value) /AP <</N 16 0 R>>'),
    widget(2, '/FT /Ch /Ff 131072 /T (country) /V (nl) /Opt [[(be) (Belgium)] [(nl) (Netherlands)]]'),
    widget(3, '/FT /Tx /T (pin) /Ff 8192 /V (hunter2)'),
    widget(4, '/FT /Tx /T (amount) /V (1250) /Q 2 /DA (/Helv 10 Tf 1 0 0 rg)'),
    widget(5, '/FT /Btn /T (agreed) /V /Yes /DA (0 1 0 rg)', 20),
    widget(6, '/FT /Btn /T (declined) /V /Off /DA (0 1 0 rg)', 20),
    widget(7, '/Parent 15 0 R /AS /Monthly /DA (0 0.9 1 rg)', 20),
    widget(8, '/Parent 15 0 R /AS /Off /AP <</N <</Yearly 17 0 R>>>>', 20),
    '<</FT /Btn /Ff 32768 /T (plan) /V /Yearly /Kids [13 0 R 14 0 R]>>',
    stream(
      'BT /F1 12 Tf 2 5 Td (Old value) Tj ET',
      '/Subtype /Form /BBox [0 0 200 20] /Resources <</Font <</F1 5 0 R>>>>',
    ),
    stream('0 1 1 rg 0 0 20 20 re f', '/Subtype /Form /BBox [0 0 20 20]'),
  ];
  const refs = (...numbers: number[]) => numbers.map((number) => `${number} 0 R`).join(' ');
  return onePagePdf({
    catalog: `/AcroForm <</NeedAppearances true /DA (/Helv 0 Tf 0 g) /Fields [${refs(6, 7, 8, 9, 10, 11, 12, 15)}]>>`,
    page: `/Annots [${refs(6, 7, 8, 9, 10, 11, 12, 13, 14)}]`,
    objects,
  });
}

judged('a filled form keeps its values and its look', async () => {
  const document = await PDFDocument.load(await plainPdf());
  const [form, page] = [document.getForm(), document.getPage(0)];
  const tenant = form.createTextField('party.tenant');
  tenant.setText('Example Ltd');
  tenant.addToPage(page, { x: 300, y: 700, width: 200, height: 20 });
  const agreed = form.createCheckBox('agreed');
  agreed.addToPage(page, { x: 300, y: 650, width: 20, height: 20 });
  agreed.check();
  const original = await document.save();

  const { bytes } = await signTwice(original);
  await expectValid(bytes);
  expect(await valuesOf(bytes)).toMatchObject({ 'party.tenant': 'u:Example Ltd', agreed: '/Yes' });
  const [before, after] = await Promise.all([original, bytes].map((file) => renderPage(file)));
  const aboveSignatures = 3 * before.width * 490;
  expect(after.pixels.subarray(0, aboveSignatures).equals(before.pixels.subarray(0, aboveSignatures))).toBe(true);
});

judged('under /NeedAppearances every value is drawn before the flag is cleared', async () => {
  const original = undrawnForm();
  const { bytes } = await signTwice(original);
  await expectValid(bytes);
  expect((await qpdfJson(bytes)).acroform.needappearances).toBe(false);
  expect(await valuesOf(bytes)).toMatchObject(await valuesOf(original));
  const text = await pdfText(bytes);
  expect(text).toMatch(/Αθήνα, Zürich\s+New value\s+Netherlands\s+\*{7}\s+1250[^]*Signed by Ada/);
  expect(text).not.toMatch(/Old value|hunter2/);

  const page = await renderPage(bytes);
  const rowsOf = ({ y, height }) => [y, y + height - 1].map((edge) => Math.floor((edge - 5) / 30));
  const amount = page.boundsOf((red, green) => red - green > 100);
  expect(amount.x + amount.width).toBeGreaterThan(494);
  const tick = page.boundsOf((red, green, blue) => green - Math.max(red, blue) > 100);
  const chosen = page.boundsOf((red, green, blue) => Math.min(green, blue) - red > 100);
  expect([amount, tick, chosen].map(rowsOf)).toEqual([
    [4, 4],
    [5, 5],
    [8, 8],
  ]);
});

judged('/NeedAppearances in a signed file is settled without harm to the signature', async () => {
  const fields = ['/FT /Tx /T (city) /V (Utrecht) /DA (/Helv 0 Tf 0 g) /Rect [300 700 500 720]'];
  const { bytes } = await signTwice(await signedPdf({ fields, form: '/NeedAppearances true' }));
  await expectValid(bytes, ['Example Author', ...NAMES]);
  expect(await pdfText(bytes)).toMatch(/Utrecht[^]*Signed by Ada/);
});

judged('/NeedAppearances stays where a lock forbids drawing a value', async () => {
  const fields = ['/FT /Tx /T (city) /V (Utrecht) /DA (/Helv 0 Tf 0 g) /Rect [300 700 500 720]'];
  const original = await signedPdf({
    fields,
    form: '/NeedAppearances true',
    lock: '/Action /Include /Fields [(city)]',
  });
  const { bytes } = await signTwice(original);
  expect((await qpdfJson(bytes)).acroform.needappearances).toBe(true);
  expect(await pdfText(bytes)).toContain('Utrecht');
});

judged('links stay, and a list of annotations that two pages share gains nothing on the other page', async () => {
  const original = assemblePdf([
    '<</Type /Catalog /Pages 2 0 R>>',
    '<</Type /Pages /Kids [3 0 R 4 0 R] /Count 2 /MediaBox [0 0 600 800] /Resources <<>>>>',
    '<</Type /Page /Parent 2 0 R /Annots 5 0 R>>',
    '<</Type /Page /Parent 2 0 R /Annots 5 0 R>>',
    '[6 0 R]',
    '<</Type /Annot /Subtype /Link /Rect [50 700 200 720] /A <</S /URI /URI (https://example.com/terms)>>>>',
  ]);
  const { bytes } = await signTwice(original);
  await expectValid(bytes);
  const objects = (await qpdfJson(bytes)).qpdf[1];
  expect(objects['obj:3 0 R'].value['/Annots']).toContain('6 0 R');
  expect(objects['obj:6 0 R'].value['/A']['/URI']).toBe('u:https://example.com/terms');
  expect(await pdfText(bytes, { page: 2 })).not.toContain('Signed by');
});

judged('the metadata stays as it was, and every font that is added is embedded', async () => {
  const original = onePagePdf({
    catalog: '/Metadata 6 0 R',
    trailer: '/Info 7 0 R /ID [<0123> <4567>]',
    objects: [stream('<x:xmpmeta xmlns:x="adobe:ns:meta/"/>', '/Type /Metadata /Subtype /XML'), '<</Title (Lease)>>'],
  });
  const { bytes } = await signTwice(original);
  const [before, after] = await Promise.all([original, bytes].map(async (file) => (await qpdfJson(file)).qpdf[1]));
  expect(after).toMatchObject({ 'obj:6 0 R': before['obj:6 0 R'], 'obj:7 0 R': before['obj:7 0 R'] });
  expect(after['obj:1 0 R'].value['/Metadata']).toBe('6 0 R');
  expect(after.trailer.value).toMatchObject({
    '/Info': '7 0 R',
    '/ID': [before.trailer.value['/ID'][0], expect.any(String)],
  });

  const fonts = (await runTool('pdffonts', [bytes])).stdout.toString().trim().split('\n').slice(2);
  const added = fonts.filter((line) => !line.startsWith('Helvetica'));
  expect(added).toHaveLength(4);
  for (const line of added) expect(line).toMatch(/yes yes yes/);
});

judged('a static XFA form is signed as the ordinary form that it also is', async () => {
  const original = onePagePdf({
    catalog: '/AcroForm <</Fields [6 0 R] /XFA 7 0 R>> /Perms <</UR3 <</Type /Sig>>>>',
    page: '/Annots [6 0 R]',
    objects: [widget(0, '/FT /Tx /T (city) /V (Utrecht)'), stream('<xdp:xdp xmlns:xdp="http://ns.adobe.com/xdp/"/>')],
  });
  const { bytes } = await signTwice(original);
  expect(await valuesOf(bytes)).toMatchObject({ city: 'u:Utrecht' });
  expect(JSON.stringify((await qpdfJson(bytes)).qpdf[1])).not.toMatch(/\/XFA|\/UR3/);
});

judged('a form with repeated names, dotted names and stray entries keeps every value', async () => {
  const named = ['city', 'city', 'party.name', 'party.address.street', 'Signature signer-0.note'];
  const refs = named.map((_, index) => `${6 + index} 0 R`).join(' ');
  const original = onePagePdf({
    catalog: `/AcroForm <</Fields [${refs} 6 0 R null 99 0 R <</T (stray) /Kids []>>]>>`,
    page: `/Annots [${refs}]`,
    objects: named.map((name, row) => widget(row, `/FT /Tx /T (${name}) /V (${row})`)),
  });
  const { bytes } = await signTwice(original);
  await expectValid(bytes);
  expect(await valuesOf(bytes)).toMatchObject({
    city: 'u:0',
    'city#2': 'u:1',
    'party.name': 'u:2',
    'party.address.street': 'u:3',
    'Signature signer-0.note': 'u:4',
  });
});
