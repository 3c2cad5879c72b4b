import { mkdtempSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { convertToPdf } from '../../backends/office/convert.js';
import { formatOf } from '../../backends/office/formats.js';
import { call, field, form, newOrganization, ok, person, sign } from '../support/client.js';
import { docx, formPdf, odt, relation, xlsx } from '../support/forms.js';
import { judgeWithPyhanko, pdfText, qpdfJson, qpdfProblems, renderPage, runTool } from '../support/judges.js';
import { assemblePdf, certifiedPdf, encryptedPdf, lockedPdf, plainPdf, signedPdf, stream } from '../support/pdfs.js';
import { sharedStack } from '../support/shared-stack.js';
import { removeFolder } from '../support/stack.js';
import { testWith } from '../support/tools.js';
import { judged, metadataOf } from '../trust/pdf/support.js';

const shared = sharedStack();

function attach(link: string, fieldId: string, bytes: Uint8Array, name = 'Passport.pdf') {
  const data = form(bytes, { name });
  data.set('fieldId', fieldId);
  return call('POST', `${link}/attachments`, data);
}

const idsOf = (invitee: any): string[] => invitee.fields.map(({ id }: any) => id);

async function completed(dossier: any, signatures: number, password?: string) {
  await shared.api.reaches(dossier, 'completed');
  const bytes = await shared.api.download(dossier);
  const valid = { intact: true, changesAllowed: true };
  expect(await judgeWithPyhanko(bytes, { password })).toMatchObject(Array.from({ length: signatures }, () => valid));
  expect(await qpdfProblems(bytes, { password })).toEqual([]);
  return bytes;
}

const square = (x: number) => ({ range: '1', x, y: 300, width: 20, height: 20 });

const everyType = (file: string) => [
  field('text', file, { y: 150, height: 18 }, { validation: { format: 'number', max: 5, message: 'At most five.' } }),
  field('textarea', file, { y: 180, height: 60 }),
  field('checkbox', file, { y: 260, width: 20, height: 20 }, { required: true, label: 'House rules' }),
  { type: 'radio', file, options: ['Card', 'Cash'], locations: [square(60), square(100)] },
  field('dropdown', file, { y: 340, height: 18 }, { options: ['Ground', 'Attic'], defaultValue: 'Attic' }),
  field('attachment', file, { y: 370, height: 18 }),
  field('label', file, { y: 400, height: 18 }, { label: 'Read and agreed' }),
  field('checkbox', file, { x: 100, y: 260, width: 20, height: 20 }),
  field('initials', file, { y: 430, width: 40, height: 30 }, { required: false }),
  field('signatureDate', file, { y: 470, height: 18 }),
  field('signature', file, { y: 500 }),
];

const NOTE = 'The keys are with the neighbour, who is at home on most mornings.';

/** Ada signs first. Bob then fills a field of every type. */
async function fillEveryType(original: Uint8Array, password?: string) {
  const file = await shared.api.upload(original, { password });
  const invitees = [
    person('Ada Quill', { fields: [field('signature', file.id, { x: 300 })] }),
    person('Bob Marsh', { fields: everyType(file.id) }),
  ];
  const { dossier, links } = await shared.api.start({ files: [file], invitees });
  const ids = idsOf(dossier.invitees[1]);
  const attached = await ok(attach(links[1], ids[5], await plainPdf()));
  const values = ['3', NOTE, true, 'Cash', undefined, { attachment: attached.id }, 'Not agreed'];
  await ok(sign(links[0]));
  await ok(sign(links[1], Object.fromEntries(values.map((value, index) => [ids[index], value]))));
  return { dossier, ids };
}

judged.each([
  ['plain', plainPdf, 2, undefined],
  ['signed', signedPdf, 3, undefined],
  ['encrypted', () => encryptedPdf({ user: 'secret' }), 2, 'secret'],
])('every type is drawn on an upload that is %s', async (_, make, signatures, password) => {
  const { dossier } = await fillEveryType(await make(), password);
  const bytes = await completed(dossier, signatures, password);
  const text = await pdfText(bytes, { password });
  expect(text).toMatch(/The keys.*\n[^]*mornings\.[^]*Attic[^]*Passport\.pdf[^]*Read and agreed/);
  expect(text).not.toMatch(/BM|Not agreed/);
  const { pixels, width } = await renderPage(bytes, { password });
  const isDark = ([x, y]: number[]) => pixels[3 * (y * width + x)] < 100;
  expect(
    [
      [68, 274],
      [108, 274],
      [70, 310],
      [110, 310],
    ].map(isDark),
  ).toEqual([true, false, false, true]);
});

judged('a certified upload stays valid, and the values are kept', async () => {
  const { dossier, ids } = await fillEveryType(await certifiedPdf(2));
  await completed(dossier, 3);
  const read = async (id: string) => (await shared.api.get(`/dossiers/${dossier.id}/fields/${id}/value`)).value;
  expect(await Promise.all(ids.slice(0, 9).map(read))).toMatchObject([
    '3',
    NOTE,
    true,
    'Cash',
    'Attic',
    { name: 'Passport.pdf', contentType: 'application/pdf' },
    'Read and agreed',
    false,
    null,
  ]);
});

test('each wrong value is named, and a field as answered is accepted again', async () => {
  const { api } = shared;
  const file = await api.upload(await formPdf());
  const fields = [
    ...everyType(file.id),
    { type: 'attachment', required: false },
    { type: 'radio', file: file.id, name: 'term' },
  ];
  const { dossier, links } = await api.start({ files: [file], invitees: [person('Ada Quill', { fields })] });
  const ids = idsOf(dossier.invitees[0]);
  const { body } = await sign(links[0], { [ids[0]]: '6', [ids[1]]: true, [ids[3]]: 'Gold' });
  expect(body.errors.map(({ path, message }: any) => [ids.indexOf(path.slice(7)), message])).toEqual([
    [0, 'At most five.'],
    [1, 'Must be text.'],
    [2, '"House rules" must be ticked.'],
    [3, 'Must be one of: "Card", "Cash".'],
    [5, 'This field must have a file attached.'],
  ]);

  const answered = dossier.invitees[0].fields;
  const again = await api.create({ files: [file], invitees: [person('Ada Quill', { fields: answered })] });
  const terms = (list: any[]) => list.map((item) => ({ ...item, id: null, invitee: null }));
  expect(terms(again.invitees[0].fields)).toEqual(terms(answered));
  expect(answered).toHaveLength(fields.length);
});

judged("the PDF's own fields are listed, checked and filled by name", async () => {
  const { api } = shared;
  const file = await api.upload(await formPdf());
  expect(await api.get(`/files/${file.id}/fields`)).toContainEqual(
    expect.objectContaining({ name: 'rent', obstacle: 'readOnly' }),
  );
  const named = (type: string, name: string) => ({ type, name, file: file.id });
  const cast = (...lists: object[][]) => ({
    name: 'Lease',
    files: [file],
    invitees: lists.map((fields) => person('Ada Quill', { fields })),
  });
  const refusal = async (...lists: object[][]) => (await api.request('POST', '/dossiers', cast(...lists))).body.detail;
  expect(await refusal([named('text', 'Tenant.nmae')])).toMatch('Did you mean "tenant.name"?');
  expect(await refusal([named('text', 'rent')])).toMatch('"rent" is read-only');
  expect(await refusal([named('text', 'pets')])).toMatch('"pets" cannot be a text: did you mean "checkbox"?');
  expect(await refusal([named('text', 'notes')], [named('text', 'notes')])).toMatch('"notes" is given to another');

  const tenant = [named('text', 'tenant.name'), named('radio', 'term'), named('dropdown', 'floor')];
  const { dossier, links } = await api.start(
    cast([named('signature', 'landlordSignature')], [...tenant, named('signature', 'tenantSignature')]),
  );
  expect((await ok(call('GET', `${links[1]}/dossier`))).fields.slice(0, 3)).toMatchObject([
    { label: 'Full name', maxLength: 40 },
    { options: ['Six months', 'One year', 'Open'], defaultValue: 'Six months' },
    { defaultValue: 'First' },
  ]);
  const [name, term] = idsOf(dossier.invitees[1]);
  await ok(sign(links[0]));
  await ok(sign(links[1], { [name]: 'Bob Marsh', [term]: 'Open' }));
  const { fields } = (await qpdfJson(await completed(dossier, 2))).acroform;
  const values = Object.fromEntries(fields.map(({ fullname, value }: any) => [fullname, value]));
  expect(values).toMatchObject({ 'tenant.name': 'u:Bob Marsh', term: '/2', floor: 'u:First' });
});

test("a signer's file is judged by content, bounded, and read by the caller alone", async () => {
  const { api, stack } = shared;
  const fields = [{ type: 'attachment' }];
  const invitees = [person('Ada Quill', { fields }), person('Bob Marsh', { fields })];
  const guarded = person('Cy Vale', { fields, authenticationMethods: ['otp_email'] });
  const { dossier, links } = await api.start({ invitees: [...invitees, guarded] });
  const [ada, bob, cy] = dossier.invitees.flatMap(idsOf);
  const pdf = Buffer.from(await plainPdf());
  const refused = await Promise.all([
    attach(links[0], ada, Buffer.from('<html></html>')),
    attach(links[0], ada, Buffer.concat([pdf, Buffer.alloc(10 << 20)])),
    attach(links[0], bob, pdf),
    attach(links[2], cy, pdf),
  ]);
  expect(refused.map(({ status }) => status)).toEqual([415, 413, 400, 401]);

  const attached = await ok(attach(links[0], ada, pdf, 'Pass.html'));
  expect(attached).toEqual({ id: expect.any(String), name: 'Pass.html.pdf', size: pdf.length });
  expect((await sign(links[1], { [bob]: { attachment: attached.id } })).status).toBe(400);
  const path = `/dossiers/${dossier.id}/fields/${ada}/attachment`;
  expect((await api.request('GET', path)).status).toBe(404);
  await ok(sign(links[0], { [ada]: { attachment: attached.id } }));
  expect(await api.get(path)).toEqual(pdf);
  expect((await (await newOrganization(stack)).request('GET', path)).status).toBe(404);
  expect((await call('GET', `${links[1]}/attachments/${attached.id}`)).status).toBe(404);
  expect((await attach(links[0], ada, pdf)).body.code).toBe('already_answered');

  const many = await Promise.all(Array.from({ length: 33 }, () => attach(links[1], bob, pdf)));
  expect(many.filter(({ status }) => status !== 201).map(({ body }) => body.code)).toEqual(Array(3).fill('too_many'));
});

test("the owner's attachments are any file, given as downloads, and never signed", async () => {
  const { api } = shared;
  const keep = (bytes: Uint8Array, name: string) => ok(api.request('POST', '/attachments', form(bytes, { name })));
  const page = Buffer.from('<p>House rules</p>');
  const attachments = [await keep(page, 'Rules.html'), await keep(await lockedPdf(), 'Deed'), await api.upload()];
  const invitees = [person('Ada Quill'), person('Cy Vale', { authenticationMethods: ['otp_email'] })];
  const { links } = await api.start({ attachments, invitees });
  const listed = (await ok(call('GET', `${links[0]}/dossier`))).attachments;
  expect(listed.map(({ name }: any) => name)).toEqual(['Rules.html', 'Deed.pdf', 'Contract.pdf']);
  const { bytes, headers } = await call('GET', `${links[0]}/attachments/${listed[0].id}`);
  expect([bytes, headers.get('Content-Type'), headers.get('Content-Disposition')]).toEqual([
    page,
    'application/octet-stream',
    expect.stringMatching(/^attachment; filename="?Rules\.html/),
  ]);
  expect((await call('GET', `${links[1]}/attachments/${listed[0].id}`)).status).toBe(401);
  const { body } = await api.request('POST', '/dossiers', { name: 'Lease', files: [attachments[1]], invitees });
  expect(body.detail).toMatch('"Deed.pdf" can be attached, but not signed');
});

testWith(
  'soffice',
  'pdftotext',
  'qpdf',
)('office files are converted, and load nothing from outside', async () => {
  const { api } = shared;
  const asked: unknown[] = [];
  const server = createServer((request, response) => response.end(`FETCHED ${asked.push(request.url)}`));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${(server.address() as any).port}`;
  const folder = mkdtempSync(join(tmpdir(), 'countersign-test-'));
  writeFileSync(join(folder, 'clause.txt'), 'FETCHED');
  const sources = [
    docx(
      `<w:r><w:t>Sign: {si</w:t></w:r><w:r><w:rPr><w:b/></w:rPr><w:t>gn1}</w:t></w:r>
       <w:r><w:pict><v:shape style="width:50pt;height:50pt"><v:imagedata r:id="logo"/></v:shape></w:pict></w:r>
       <w:fldSimple w:instr="INCLUDEPICTURE &quot;${url}/seal.png&quot; \\d"><w:r><w:t>Seal</w:t></w:r></w:fldSimple>`,
      relation('logo', 'image', `${url}/logo.png`),
    ),
    xlsx(`<c r="A1" t="inlineStr"><is><t>{sign1}</t></is></c><c r="C1"><f>_xlfn.WEBSERVICE("${url}/rate")</f></c>`),
    odt(`<text:p>{sign1} <text:a xlink:href="https://example.test/terms">Terms</text:a><draw:frame svg:width="2cm" svg:height="2cm"><draw:image xlink:href="${url}/logo.png"/></draw:frame></text:p>
      <text:section text:name="Clause"><text:section-source xlink:href="${pathToFileURL(folder).href}/clause.txt"/><text:p/></text:section>`),
  ];
  try {
    const files = await Promise.all(sources.map((bytes) => api.upload(bytes, { name: 'Lease.pdf' })));
    expect(files[0]).toMatchObject({ name: 'Lease', contentType: 'application/pdf', pages: 1 });
    const fields = files.map(({ id }) => ({ type: 'signature', file: id, tag: '{sign1}' }));
    const attachments = [{ id: files[0].derivativeOf }];
    const { links } = await api.start({ files, attachments, invitees: [person('Ada Quill', { fields })] });
    const pdfs = await Promise.all(files.map(({ id }) => ok(call('GET', `${links[0]}/files/${id}`))));
    for (const pdf of pdfs) expect(await pdfText(pdf)).not.toMatch('FETCHED');
    expect(JSON.stringify(await qpdfJson(pdfs[2]))).toMatch('https://example.test/terms');
    expect(asked).toEqual([]);
    expect(await ok(call('GET', `${links[0]}/attachments/${files[0].derivativeOf}`))).toEqual(Buffer.from(sources[0]));
    expect((await api.request('POST', '/upload', form(odt('<text:p>')))).body.code).toBe('conversion_failed');
  } finally {
    server.close();
    removeFolder(folder);
  }
});

test('without LibreOffice an office file is refused with that advice', async () => {
  const [bytes, { PATH }] = [docx(''), process.env];
  process.env.PATH = '';
  const converting = convertToPdf(formatOf(bytes)!, async () => ({ bytes })).finally(() => (process.env.PATH = PATH));
  await expect(converting).rejects.toMatchObject({
    code: 'conversion_unavailable',
    message: expect.stringMatching('install LibreOffice'),
  });
});

judged('ten text fields on a page add kilobytes', async () => {
  const { api } = shared;
  const file = await api.upload();
  const fields = Array.from({ length: 10 }, (_, row) =>
    field('text', file.id, { y: 150 + 30 * row, height: 20 }, { defaultValue: `Answer ${row}: 同意` }),
  );
  const { dossier, links } = await api.start({ files: [file], invitees: [person('Ada Quill', { fields })] });
  await ok(sign(links[0]));
  const bytes = await completed(dossier, 1);
  expect((await pdfText(bytes)).match(/Answer \d: 同意/g)).toHaveLength(10);
  expect(bytes.length - file.size).toBeLessThan(50_000);
});

judged('a PDF/A file keeps its metadata, and gains only what PDF/A allows', async () => {
  const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
    pdfaid:part="2" pdfaid:conformance="B" pdf:Producer="Example"/></rdf:RDF></x:xmpmeta>`;
  // A page with no font and no colour needs no output intent.
  const original = assemblePdf(
    [
      '<</Type /Catalog /Pages 2 0 R /Metadata 4 0 R>>',
      '<</Type /Pages /Kids [3 0 R] /Count 1>>',
      '<</Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Resources <<>>>>',
      stream(xmp, '/Type /Metadata /Subtype /XML'),
      '<</Producer (Example)>>',
    ],
    '/Info 5 0 R /ID [<0123456789abcdef> <0123456789abcdef>]',
  );
  const bytes = await completed((await fillEveryType(original)).dossier, 2);
  expect(await metadataOf(bytes)).toBe(xmp);
  const fonts = String((await runTool('pdffonts', [bytes])).stdout)
    .trim()
    .split('\n')
    .slice(2);
  expect(new Set(fonts.map((row) => row.split(/\s+/).slice(-5, -2).join()))).toEqual(new Set(['yes,yes,yes']));

  const {
    qpdf: [, objects],
    acroform,
  } = await qpdfJson(bytes);
  expect(objects[`obj:${objects.trailer.value['/Info']}`].value).toEqual({ '/Producer': 'u:Example' });
  expect(objects.trailer.value['/ID'][0]).toMatch('0123456789abcdef');
  expect(acroform.needappearances).toBe(false);
  expect(acroform.fields).toHaveLength(14);
  // The archive timestamp has no appearance, which only an annotation of no size may lack.
  const stamp = acroform.fields.find(({ fullname }) => fullname === 'Timestamp 1');
  const { '/Rect': box, '/F': stampFlags } = objects[`obj:${stamp.annotation.object}`].value;
  expect([box[2] - box[0], box[3] - box[1], stampFlags & 0b100111]).toEqual([0, 0, 4]);
  for (const { annotation, fieldtype } of acroform.fields.filter((one) => one !== stamp)) {
    const { '/AP': appearances, '/F': flags } = objects[`obj:${annotation.object}`].value;
    expect([flags & 0b100111, Object.keys(appearances)]).toEqual([4, ['/N']]);
    expect(typeof appearances['/N']).toBe(fieldtype === '/Btn' ? 'object' : 'string');
  }
  const plain = String((await runTool('qpdf', ['--qdf', bytes, '-'])).stdout);
  expect(plain).toMatch('/Ink cs');
  expect(plain).not.toMatch(/\/Device(RGB|CMYK)|^(\S+ ){3}(rg|RG)$/m);
});
