import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Columns } from '../../domain/batch/columns.js';
import { csvLine } from '../../domain/batch/csv/write.js';
import { readSheet } from '../../domain/batch/sheet.js';
import { Refusal } from '../../domain/errors.js';
import { templateRequest } from '../../domain/template/schemas.js';

const file = '00000000-0000-4000-8000-000000000001';
const text = (label: string, rest = {}) => ({ type: 'text', file, tag: '{a}', label, ...rest });
const templateOf = (roles: object[], rest = {}) =>
  templateRequest.parse({ name: 'Lease', files: [{ id: file }], roles, ...rest });

const lease = templateOf([
  { name: 'Tenant', fields: [text('Notes', { type: 'textarea' }), text('Rent', { validation: { format: 'number' } })] },
  { name: 'Agent', person: { name: 'Cy Marsh', email: 'cy@example.com' } },
]);
const setting = { channel: 'email', defaultCountry: 'NL', pause: async () => {} } as const;
const read = (csv: string | Buffer, template = lease, options = {}) =>
  readSheet(Buffer.from(csv), template, { ...setting, ...options });
const inviteesIn = async (...given: Parameters<typeof read>) =>
  (await read(...given)).rows.map(({ request }) => request?.invitees[0]);

const oneOf = (characters: string) => fc.constantFrom(...characters.split(''));

const WINDOWS = { '€': '\x80', Š: '\x8a', '’': '\x92' };
const ENCODINGS: Record<string, [string, (csv: string) => Buffer]> = {
  plain: ['utf-8', (csv) => Buffer.from(csv)],
  marked: ['utf-8', (csv) => Buffer.from(`\uFEFF${csv}`)],
  little: ['utf-16le', (csv) => Buffer.from(csv, 'utf16le')],
  littleMarked: ['utf-16le', (csv) => Buffer.from(`\uFEFF${csv}`, 'utf16le')],
  big: ['utf-16be', (csv) => Buffer.from(csv, 'utf16le').swap16()],
  bigMarked: ['utf-16be', (csv) => Buffer.from(`\uFEFF${csv}`, 'utf16le').swap16()],
  windows: [
    'windows-1252',
    (csv) =>
      Buffer.from(
        csv.replaceAll(/[€Š’]/g, (letter) => WINDOWS[letter]),
        'latin1',
      ),
  ],
};

test('however a table is saved, it gives the same people under the row numbers that a spreadsheet shows', async () => {
  const row = fc.record({
    name: fc.constantFrom('Zoë Müller', 'Quill, Ada', 'Šimon O’Brien', 'Bo "Bee" Reed; Jr.'),
    notes: fc.string({ unit: oneOf('ab é€,;|\t\n"'), maxLength: 400, size: 'max' }),
    blanksAbove: fc.nat(2),
  });
  const saving = fc.record({
    encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    header: fc.constantFrom(['Tenant name', 'Tenant email', 'Notes'], ['NAME', 'E-mail', 'tenant_notes']),
    title: fc.constantFrom([], ['Léases; March, 2030'], ['Name', '']),
    padding: fc.constantFrom('', '  '),
    hint: fc.boolean(),
    quoteAll: fc.boolean(),
    lastEnd: fc.boolean(),
    filledBlanks: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 30, size: 'max' }),
    saving,
    async (rows, how) => {
      const quoted = (cell: string) =>
        how.quoteAll || /["\n]/.test(cell) || cell.includes(how.delimiter)
          ? `"${cell.replaceAll('"', '""').replaceAll('\n', how.end)}"`
          : cell;
      const lineOf = (cells: string[]) =>
        cells.map((cell) => how.padding + quoted(cell) + how.padding).join(how.delimiter);
      const lines = [...how.title, lineOf([...how.header, 'Café'])];
      const expected = rows.map(({ name, notes, blanksAbove }, index) => {
        const email = `p${index}@example.com`;
        lines.push(
          ...Array(blanksAbove).fill(how.filledBlanks ? how.delimiter.repeat(3) : ''),
          lineOf([name, email, notes]),
        );
        const values = notes.trim() === '' ? {} : { values: { Notes: notes.trim() } };
        return [lines.length, [{ role: 'Tenant', name, email, ...values }]];
      });
      const csv = [...(how.hint ? [`sep=${how.delimiter}`] : []), ...lines, ...(how.lastEnd ? [''] : [])].join(how.end);
      const [encoding, encode] = ENCODINGS[how.encoding]!;
      const sheet = await read(encode(csv));
      expect(sheet.rows.map(({ number, request }) => [number, request?.invitees])).toEqual(expected);
      expect(sheet.file).toMatchObject({ encoding, delimiter: how.delimiter, ignoredColumns: ['Café'] });
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 100 });
});

test('any bytes are read or refused', async () => {
  const noise = fc.oneof(
    fc.uint8Array({ maxLength: 60 }),
    fc.string({ unit: oneOf('a@.,;" \n\r='), size: 'medium' }).map((tail) => Buffer.from(tail)),
  );
  const property = fc.asyncProperty(fc.constantFrom('', 'name,email\n'), noise, async (start, tail) => {
    const outcome = await read(Buffer.concat([Buffer.from(start), tail])).catch((error) => error);
    expect(outcome instanceof Refusal ? outcome.code === 'csv_invalid' : outcome.rows.length > 0).toBe(true);
  });
  await fc.assert(property, { seed: 7, numRuns: 300 });
});

test('what is written for a spreadsheet starts no formula, and reads back as it was', async () => {
  const cell = fc.string({ unit: oneOf('=+-@a1,;"\n'), minLength: 1 }).filter((one) => one === one.trim());
  const property = fc.asyncProperty(cell, async (notes) => {
    const line = csvLine([notes, 'Ada', 'ada@example.com'], ';');
    expect(line).not.toMatch(/^"?[=+@-]/);
    expect((await inviteesIn(`Notes;name;email\n${line}`))[0]?.values).toEqual({ Notes: notes });
  });
  await fc.assert(property, { seed: 7 });
});

test.each([
  ['Ada,ada@example.com,3.16E+10', 'phone', /Format the column as Text/],
  ['Ada,ada@example.com,"3,16123E+10"', 'phone', /Format the column as Text/],
  ['Ada,ada@example.com,612345678.0', 'phone', /decimal/],
  ['Ada,ada@example.com,12', 'phone', /not a phone number/],
  ['Ada,ada.example.com', 'email', /one mail address/],
  ['Ada,', 'email', /invite is sent to it/],
  ['#N/A,ada@example.com', 'name', /spreadsheet's error/],
  ['?? ?,ada@example.com', 'name', /CSV UTF-8/],
  ['RenÃ©e,ada@example.com', 'name', /wrong encoding/],
  ['Ada,ada@example.com,,"1,250.50"', 'Rent', /number/],
  ['Ada,ada@example.com,,,German', 'language', /language tag/],
  ['Quill, Ada,ada@example.com,,,de', null, /Column F has a value and no heading/],
  ['name,email,phone,Rent,language', null, /Repeats the header/],
  ['Bo,BO@example.com,+31 6 12345678', null, /same as row 2/],
])('the row %s is bad', async (row, column, message) => {
  const { rows, faults } = await read(`name,email,phone,Rent,language\nBo,bo@example.com,="0612345678"\n${row}`);
  expect(rows.map(({ state }) => state)).toEqual(['waiting', 'skipped']);
  expect(faults).toMatchObject([{ row: 3, column, message: expect.stringMatching(message) }]);
});

test.each([
  [/workbook.*CSV UTF-8/, 'PK\x03\x04\x14\x00'],
  [/empty/, '\r\n'],
  [/no rows below its header/, 'name,email\n,\n'],
  [/is a header.*"Tenant name", "Tenant email"/, 'Ada,ada@example.com'],
  [/"emial" is not known: did you mean "Tenant email"/, 'name,emial\nAda,ada@example.com'],
  [/no column "Tenant email"/, 'name,city\nAda,Delft'],
  [
    /B \("email"\) and C \("Tenant.E-Mail"\) mean the same/,
    'name,email,Tenant.E-Mail\nAda,a@example.com,b@example.com',
  ],
  [/Row 3 has a quotation mark/, 'name,email\nAda,ada@example.com\n"Bo,bo@example.com\nCy,cy@example.com'],
  [/Row 2 has a quotation mark/, 'name,email,x\nAda,ada@example.com,"a\nBo,bo@example.com,"b"\nCy,cy@example.com,c'],
  [/row 2 has "£ukasz".*windows-1250/, 'name,email\n\xa3ukasz,l@example.com'],
  [/Row 2 is longer than 128 KB/, `name,email\n${','.repeat(150_000)}x`],
  [/row 2 has "Àííà"/, 'name,email\n\xc0\xed\xed\xe0,l@example.com'],
  [/row 2 has "RenŽe"/, 'name,email\nRen\x8ee,l@example.com'],
])('a file is refused with %s', async (message, bytes) => {
  await expect(read(Buffer.from(bytes, 'latin1'))).rejects.toThrow(message);
});

test('a stray byte in UTF-8 spoils only its row', async () => {
  const parts = [Buffer.from('name,email\nŁukasz Żółć,l@example.com\nZo'), Buffer.from('\xeb,z@example.com', 'latin1')];
  expect(await read(Buffer.concat(parts))).toMatchObject({
    rows: [{ request: { invitees: [{ name: 'Łukasz Żółć' }] } }, { state: 'skipped' }],
    faults: [{ row: 3, column: 'name', message: expect.stringContaining('wrong encoding') }],
  });
});

test('a code page is taken from the caller, and a guess is said to be one', async () => {
  const csv = (name: string) => Buffer.from(`name,email\n${name},l@example.com`, 'latin1');
  expect(await inviteesIn(csv('\xa3ukasz'), lease, { encoding: 'windows-1250' })).toMatchObject([{ name: 'Łukasz' }]);
  expect((await read(csv('Zo\xeb'))).file.warnings).toMatchObject([{ detail: expect.stringContaining('"Zoë"') }]);
});

describe('with two open roles', () => {
  const sale = templateOf(
    [
      { name: 'Buyer', fields: [text('Name'), text('City'), text('Price')] },
      { name: 'Seller', fields: [text('City')], authenticationMethods: ['otp_sms'] },
    ],
    { mandatoryMetadata: ['Price', 'deal'] },
  );

  test('the header to fill in names each column so that it cannot be taken for another', async () => {
    const columns = new Columns(sale, setting);
    const header = columns.all.map((column) => columns.titleOf(column)).join();
    const row = 'Ada,a@example.com,,,Bo,b@example.com,0612345678,de,R1,high,D1,Quill Ltd,Delft,9,Gouda,north';
    expect((await read(`${header},metadata.Region\n${row}`, sale)).rows[0]?.request).toEqual({
      reference: 'R1',
      metadata: { Price: 'high', deal: 'D1', Region: 'north' },
      invitees: [
        {
          role: 'Buyer',
          name: 'Ada',
          email: 'a@example.com',
          values: { Name: 'Quill Ltd', City: 'Delft', Price: '9' },
        },
        {
          role: 'Seller',
          name: 'Bo',
          email: 'b@example.com',
          phoneNumber: '+31612345678',
          locale: 'de',
          values: { City: 'Gouda' },
        },
      ],
    });
  });

  test('a heading that could be either is refused, and so is a missing column', async () => {
    const { errors } = await read('buyer name,buyer email,seller name,seller email,city\nx', sale).catch(
      (error) => error,
    );
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('did you mean "Buyer City" or "Seller City"?'),
      expect.stringMatching(/"Seller phone".*one-time code/),
      expect.stringContaining('"metadata.Price"'),
      expect.stringContaining('"deal"'),
    ]);
  });
});
