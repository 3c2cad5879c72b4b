// Forms and office files for tests, none written by the code under test.
import { strToU8, zipSync } from 'fflate';
import { PDFDocument, PDFName, PDFString, StandardFonts } from 'pdf-lib';

/** Every field keeps its widgets apart, as many tools write them. `reference` has two. */
export async function formPdf({ preset = true } = {}): Promise<Uint8Array> {
  const document = await PDFDocument.create({ updateMetadata: false });
  const font = await document.embedFont(StandardFonts.Helvetica);
  const page = document.addPage([600, 800]);
  page.drawText('Example tenancy form', { x: 50, y: 750, size: 16, font });
  const form = document.getForm();
  const at = (x: number, y: number, width = 200, height = 20) => ({ x, y, width, height, font });

  const name = form.createTextField('tenant.name');
  name.setMaxLength(40);
  name.acroField.dict.set(PDFName.of('TU'), PDFString.of('Full name'));
  name.addToPage(page, at(50, 700));
  const notes = form.createTextField('notes');
  notes.enableMultiline();
  notes.addToPage(page, at(50, 620, 200, 60));
  notes.setFontSize(10);
  const reference = form.createTextField('reference');
  if (preset) reference.setText('DRAFT-0');
  for (const y of [700, 660]) reference.addToPage(page, at(320, y));
  form.createCheckBox('pets').addToPage(page, at(50, 580, 16, 16));
  const term = form.createRadioGroup('term');
  for (const [index, option] of ['Six months', 'One year', 'Open'].entries())
    term.addOptionToPage(option, page, at(50 + 40 * index, 540, 16, 16));
  if (preset) term.select('Six months');
  const floor = form.createDropdown('floor');
  floor.setOptions(['Ground', 'First', 'Attic']);
  if (preset) floor.select('First');
  floor.addToPage(page, at(50, 500));
  const rent = form.createTextField('rent');
  rent.setText('950');
  rent.enableReadOnly();
  rent.addToPage(page, at(320, 500));

  for (const [index, title] of ['landlordSignature', 'tenantSignature', 'tenantInitials'].entries()) {
    const Rect = [50 + 180 * index, 400, 210 + 180 * index, 450];
    const entries = { Type: 'Annot', Subtype: 'Widget', FT: 'Sig', T: PDFString.of(title), F: 4, P: page.ref, Rect };
    const ref = document.context.register(document.context.obj(entries));
    page.node.addAnnot(ref);
    form.acroForm.addField(ref);
  }
  form.updateFieldAppearances(font);
  return document.save({ useObjectStreams: false });
}

export const zipOf = (parts: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), { level: 0 });

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const OOXML = 'application/vnd.openxmlformats-officedocument';

export const relation = (id: string, type: string, target: string) =>
  `<Relationship Id="${id}" Type="${RELATION}/${type}" Target="${target}"${target.includes(':') ? ' TargetMode="External"' : ''}/>`;

const relations = (list: string) =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list}</Relationships>`;

function ooxml(types: Record<string, string>, parts: Record<string, string>) {
  const overrides = Object.entries(types).map(
    ([name, type]) => `<Override PartName="/${name}" ContentType="${OOXML}.${type}+xml"/>`,
  );
  return zipOf({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">
      <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${overrides.join('')}</Types>`,
    '_rels/.rels': relations(relation('rId1', 'officeDocument', Object.keys(types)[0])),
    ...parts,
  });
}

/** `paragraph` is the inside of its one paragraph. */
export const docx = (paragraph: string, related = '') =>
  ooxml(
    { 'word/document.xml': 'wordprocessingml.document.main' },
    {
      'word/_rels/document.xml.rels': relations(related),
      'word/document.xml': `<w:document xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:r="${RELATION}"
        xmlns:v="urn:schemas-microsoft-com:vml"><w:body><w:p>${paragraph}</w:p></w:body></w:document>`,
    },
  );

/** `cells` is the inside of its one row. */
export const xlsx = (cells: string) =>
  ooxml(
    { 'xl/workbook.xml': 'spreadsheetml.sheet.main', 'xl/worksheets/sheet1.xml': 'spreadsheetml.worksheet' },
    {
      'xl/_rels/workbook.xml.rels': relations(relation('rId1', 'worksheet', 'worksheets/sheet1.xml')),
      'xl/workbook.xml': `<workbook xmlns="${SCHEMAS}/spreadsheetml/2006/main" xmlns:r="${RELATION}">
        <sheets><sheet name="Rent" sheetId="1" r:id="rId1"/></sheets></workbook>`,
      'xl/worksheets/sheet1.xml': `<worksheet xmlns="${SCHEMAS}/spreadsheetml/2006/main">
        <sheetData><row r="1">${cells}</row></sheetData></worksheet>`,
    },
  );

export function odt(body: string) {
  const [type, urn] = ['application/vnd.oasis.opendocument.text', 'urn:oasis:names:tc:opendocument:xmlns'];
  const spaces = ['office:1.0', 'text:1.0', 'drawing:1.0', 'svg-compatible:1.0'].map(
    (space, index) => `xmlns:${['office', 'text', 'draw', 'svg'][index]}="${urn}:${space}"`,
  );
  return zipOf({
    mimetype: type,
    'META-INF/manifest.xml': `<manifest:manifest xmlns:manifest="${urn}:manifest:1.0" manifest:version="1.2">
      <manifest:file-entry manifest:full-path="/" manifest:media-type="${type}"/>
      <manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/></manifest:manifest>`,
    'content.xml': `<office:document-content ${spaces.join(' ')} xmlns:xlink="http://www.w3.org/1999/xlink" office:version="1.2">
      <office:body><office:text>${body}</office:text></office:body></office:document-content>`,
  });
}
