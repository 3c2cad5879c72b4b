// A two-page contract between fictional parties, and where each of them signs it.
import { type Color, PDFDocument, type PDFFont, type PDFPage, rgb, StandardFonts } from 'pdf-lib';
import { BUYER, type Party, SUPPLIER } from './parties.js';

export const TITLE = 'Coffee supply agreement';

// A4. Positions are points from the top left, as the API takes them.
const [WIDTH, HEIGHT, MARGIN, COLUMN] = [595, 842, 64, 217];
const RIGHT = WIDTH - MARGIN;
const SIGNING_TOP = 410;
const FOOTER_TOP = 764;

const INK = rgb(0.11, 0.14, 0.19);
const GREY = rgb(0.38, 0.42, 0.48);
const ACCENT = rgb(0.09, 0.27, 0.45);
const RULE = rgb(0.76, 0.79, 0.83);
const TINT = rgb(0.95, 0.96, 0.98);

const clauses = (paymentDays: number) =>
  Object.entries({
    Term: 'This agreement runs for twelve months from the day of the last signature. It ends then unless both parties renew it in writing.',
    Delivery:
      "The Supplier delivers the goods above to the Buyer's premises on the first working day of each month, no more than seven days after roasting. Risk passes to the Buyer on delivery.",
    Payment: `The Supplier invoices after each delivery, and the Buyer pays within ${paymentDays} days of the invoice. Prices exclude tax and are fixed for the term.`,
    Quality:
      'The Buyer may reject damaged or stale goods within five working days of delivery. The Supplier replaces them at its own cost within three more.',
    'Changes to the order':
      "The Buyer may raise or lower any quantity by up to a fifth, with two weeks' notice. A larger change needs the Supplier's consent.",
    'Ending early':
      "Either party may end this agreement with sixty days' notice, or at once if the other breaks it and has not put that right fourteen days after being asked to.",
    'Electronic signatures':
      'The parties sign this agreement electronically, and each accepts the signed file as the original.',
  });

const GOODS = [
  ['Goods, each month', 'Quantity', 'Price per kg', 'Amount'],
  ['House espresso, whole beans', '120 kg', '€18.50', '€2,220.00'],
  ['Breakfast filter blend, ground', '80 kg', '€16.00', '€1,280.00'],
  ['Decaffeinated, whole beans', '20 kg', '€21.00', '€420.00'],
  ['Total', '220 kg', '', '€3,920.00'],
];

const columnOf = (party: Party) => (party === SUPPLIER ? MARGIN : RIGHT - COLUMN);

/** The page draws a line and a caption under each of these. */
function boxesOf(party: Party) {
  const x = columnOf(party);
  const initialsX = RIGHT - (party === SUPPLIER ? 124 : 54);
  return [
    { type: 'initials', label: party.role, range: '1', x: initialsX, y: FOOTER_TOP - 12, width: 54, height: 30 },
    { type: 'text', label: 'Job title', range: '2', x, y: SIGNING_TOP + 76, width: COLUMN, height: 22 },
    { type: 'signature', label: 'Signature', range: '2', x, y: SIGNING_TOP + 124, width: COLUMN, height: 62 },
    { type: 'signatureDate', label: 'Date', range: '2', x, y: SIGNING_TOP + 214, width: COLUMN, height: 22 },
  ];
}

/** A party's fields, as `POST /sign/v1/dossiers` takes them. */
export const fieldsOf = (party: Party, file: string) =>
  boxesOf(party).map(({ type, label, ...location }) => ({
    type,
    file,
    locations: [location],
    ...(type === 'text' && { label }),
  }));

interface Style {
  size?: number;
  bold?: boolean;
  color?: Color;
  alignRight?: boolean;
}

class Sheet {
  constructor(
    private readonly page: PDFPage,
    private readonly regular: PDFFont,
    private readonly bold: PDFFont,
  ) {}

  text(text: string, x: number, top: number, { size = 10, bold, color = INK, alignRight }: Style = {}) {
    const font = bold ? this.bold : this.regular;
    const left = alignRight ? x - font.widthOfTextAtSize(text, size) : x;
    this.page.drawText(text, { x: left, y: HEIGHT - top, size, font, color, lineHeight: 15, maxWidth: RIGHT - left });
  }

  fill(x: number, top: number, width: number, height: number, color: Color) {
    this.page.drawRectangle({ x, y: HEIGHT - top - height, width, height, color });
  }

  clause(number: number, [heading, body]: [string, string], top: number) {
    this.text(`${number}.`, MARGIN, top, { bold: true, color: ACCENT, size: 11 });
    this.text(heading, MARGIN + 22, top, { bold: true, size: 11 });
    this.text(body, MARGIN + 22, top + 18);
  }

  party(party: Party, top: number, detail: string) {
    const x = columnOf(party);
    this.text(party.role.toUpperCase(), x, top, { size: 8, bold: true, color: ACCENT });
    this.text(party.company, x, top + 18, { size: 11, bold: true });
    this.text(detail, x, top + 34, { color: GREY });
  }

  frame(number: number) {
    this.fill(0, 0, WIDTH, 10, ACCENT);
    this.text(
      `Page ${number} of 2  ·  A sample. The parties are fictional, and it binds nobody.`,
      MARGIN,
      FOOTER_TOP + 31,
      {
        size: 8,
        color: GREY,
      },
    );
    for (const { range, label, x, y, width, height } of [SUPPLIER, BUYER].flatMap(boxesOf)) {
      if (range !== String(number)) continue;
      this.fill(x, y + height + 1, width, 0.6, RULE);
      this.text(label, x, y + height + 13, { size: 8, color: GREY });
    }
  }
}

function drawOpening(sheet: Sheet) {
  sheet.text(TITLE, MARGIN, 104, { size: 26, bold: true, color: ACCENT });
  sheet.text('The Supplier agrees to sell, and the Buyer to buy, the goods below on these terms.', MARGIN, 130, {
    color: GREY,
  });
  sheet.fill(MARGIN, 154, RIGHT - MARGIN, 0.6, RULE);
  for (const party of [SUPPLIER, BUYER]) sheet.party(party, 184, party.address);

  GOODS.forEach(([goods = '', ...figures], row) => {
    const top = 254 + row * 28;
    const bold = row === 0 || row === GOODS.length - 1;
    if (row === 0) sheet.fill(MARGIN, top, RIGHT - MARGIN, 28, TINT);
    sheet.fill(MARGIN, top + 28, RIGHT - MARGIN, 0.6, RULE);
    sheet.text(goods, MARGIN + 10, top + 18, { bold });
    figures.forEach((figure, column) =>
      sheet.text(figure, RIGHT - 190 + column * 90, top + 18, { bold, alignRight: true }),
    );
  });
}

export async function makeContract(paymentDays: number): Promise<Uint8Array> {
  const document = await PDFDocument.create();
  document.setTitle(TITLE);
  document.setLanguage('en');
  const regular = await document.embedFont(StandardFonts.Helvetica);
  const bold = await document.embedFont(StandardFonts.HelveticaBold);
  const addSheet = () => new Sheet(document.addPage([WIDTH, HEIGHT]), regular, bold);
  const [first, second] = [addSheet(), addSheet()];

  drawOpening(first);
  clauses(paymentDays).forEach((clause, index) => {
    if (index < 4) first.clause(index + 1, clause, 444 + index * 72);
    else second.clause(index + 1, clause, 104 + (index - 4) * 72);
  });
  second.text('Agreed and signed', MARGIN, SIGNING_TOP - 40, { size: 16, bold: true, color: ACCENT });
  second.fill(MARGIN, SIGNING_TOP - 22, RIGHT - MARGIN, 0.6, RULE);
  for (const party of [SUPPLIER, BUYER]) second.party(party, SIGNING_TOP + 8, `Represented by ${party.name}`);
  first.frame(1);
  second.frame(2);
  return document.save();
}
