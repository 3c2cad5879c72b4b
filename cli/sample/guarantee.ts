// The bank's one-page guarantee of the sample contract, and the request that issues it.
import { TITLE as CONTRACT } from './contract.js';
import { BANK, BUYER, SUPPLIER } from './parties.js';
import { ACCENT, GREY, MARGIN, newDocument, RIGHT, RULE } from './sheet.js';

const TITLE = 'Performance guarantee';
const SIGNATURE = { range: '1', x: MARGIN, y: 600, width: 217, height: 62 };

export interface Undertaking {
  ref: string;
  /** In euros. */
  amount: string;
  expiryDate: string;
}

async function makeGuarantee({ ref, amount, expiryDate }: Undertaking) {
  const clauses = Object.entries({
    Beneficiary: `${BUYER.company}, ${BUYER.address}.`,
    Applicant: `${SUPPLIER.company}, ${SUPPLIER.address}, as the supplier under the ${CONTRACT.toLowerCase()} SAMPLE-1.`,
    Undertaking: `We will pay the Beneficiary up to EUR ${amount} in all, on its written demand that says how the Applicant has failed to perform that agreement.`,
    Expiry: `A demand must reach us by the end of ${expiryDate}.`,
    Rules: 'The Uniform Rules for Demand Guarantees (URDG 758) apply.',
  });
  const { document, addSheet } = await newDocument(TITLE);
  const sheet = addSheet();
  sheet.text(TITLE, MARGIN, 104, { size: 26, bold: true, color: ACCENT });
  sheet.text(`No ${ref} of ${BANK.company}, ${BANK.address}`, MARGIN, 130, { color: GREY });
  sheet.fill(MARGIN, 154, RIGHT - MARGIN, 0.6, RULE);
  clauses.forEach((clause, index) => sheet.clause(index + 1, clause, 194 + index * 72));
  sheet.text(`For ${BANK.company}`, MARGIN, SIGNATURE.y - 16, { size: 11, bold: true });
  sheet.underline(`${BANK.name}, ${BANK.jobTitle}`, SIGNATURE);
  sheet.frame(1, 1);
  return document.save();
}

export async function issuance(undertaking: Undertaking) {
  const signatories = [{ name: BANK.name, email: BANK.email, locations: [SIGNATURE] }];
  const form = new FormData();
  form.set('data', JSON.stringify({ ref: undertaking.ref, signatories }));
  form.set('issuedGuaranteeFiles', new Blob([Buffer.from(await makeGuarantee(undertaking))]), `${TITLE}.pdf`);
  return form;
}
