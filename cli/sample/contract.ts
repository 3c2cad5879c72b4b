// A two-page contract between fictional parties, and where each of them signs it.
import { BUYER, type Party, SUPPLIER } from './parties.js';
import { ACCENT, FOOTER_TOP, GREY, MARGIN, newDocument, RIGHT, RULE, type Sheet, TINT } from './sheet.js';

export const TITLE = 'Coffee supply agreement';

const COLUMN = 217;
const SIGNING_TOP = 410;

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

function drawParty(sheet: Sheet, party: Party, top: number, detail: string) {
  const x = columnOf(party);
  sheet.text(party.role.toUpperCase(), x, top, { size: 8, bold: true, color: ACCENT });
  sheet.text(party.company, x, top + 18, { size: 11, bold: true });
  sheet.text(detail, x, top + 34, { color: GREY });
}

function drawOpening(sheet: Sheet) {
  sheet.text(TITLE, MARGIN, 104, { size: 26, bold: true, color: ACCENT });
  sheet.text('The Supplier agrees to sell, and the Buyer to buy, the goods below on these terms.', MARGIN, 130, {
    color: GREY,
  });
  sheet.fill(MARGIN, 154, RIGHT - MARGIN, 0.6, RULE);
  for (const party of [SUPPLIER, BUYER]) drawParty(sheet, party, 184, party.address);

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
  const { document, addSheet } = await newDocument(TITLE);
  const [first, second] = [addSheet(), addSheet()];

  drawOpening(first);
  clauses(paymentDays).forEach((clause, index) => {
    if (index < 4) first.clause(index + 1, clause, 444 + index * 72);
    else second.clause(index + 1, clause, 104 + (index - 4) * 72);
  });
  second.text('Agreed and signed', MARGIN, SIGNING_TOP - 40, { size: 16, bold: true, color: ACCENT });
  second.fill(MARGIN, SIGNING_TOP - 22, RIGHT - MARGIN, 0.6, RULE);
  for (const party of [SUPPLIER, BUYER]) drawParty(second, party, SIGNING_TOP + 8, `Represented by ${party.name}`);
  first.frame(1, 2);
  second.frame(2, 2);
  for (const box of [SUPPLIER, BUYER].flatMap(boxesOf)) (box.range === '1' ? first : second).underline(box.label, box);
  return document.save();
}
