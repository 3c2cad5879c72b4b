import { dayOf, plusDays } from '../../domain/calendar.js';
import type { Role } from '../../domain/guarantee/state.js';
import { formatMoney, type Money } from '../../domain/money.js';
import type { Caller } from '../sample/caller.js';
import { sign } from '../sample/dossier.js';
import { issuance } from '../sample/guarantee.js';
import { BANK, BUYER, SUPPLIER } from '../sample/parties.js';
import type { Narrator, Result } from './narrator.js';

type Parties = Record<Role, Caller & { uuid: string }>;

/** What the story reads of the register's answers. */
interface Answer {
  connectionId: string;
  guaranteeRequestId: string;
  requestId: string;
  workflowId: string;
  status: string;
  version: number;
  availableAmount: Money;
  expiryDate: string;
  examinationDeadline: string;
  issuance: { files: [{ url: string }] };
}

const REF = 'SAMPLE-G-1';

const euros = (amount: string): Money => ({ currency: 'EUR', amount });
const inDays = (days: number) => plusDays(dayOf(Date.now(), 'UTC'), days);

const callsOf = (parties: Parties) => (role: Role, path: string, body?: object, method?: 'PUT') =>
  parties[role].json<Answer>(`/${role}/v0${path}`, body, method);

/** Gives the guarantee's path, once it is issued. */
async function tellIssue({ tell, note, linkMailedTo, until }: Narrator, parties: Parties) {
  const call = callsOf(parties);
  const guarantor = { uuid: parties.guarantor.uuid };

  tell(`${BUYER.company} wants a guarantee of the contract, so ${SUPPLIER.company} connects to ${BANK.company}.`);
  const { connectionId } = await call('applicant', '/connections', { guarantor });
  await call('guarantor', `/connections/${connectionId}/accept`, { customerId: 'SAMPLE-C-1' });
  note('The bank accepts, with its id for this customer.');

  const undertaking = { ref: REF, amount: '10000.00', expiryDate: inDays(365) };
  const terms = {
    instrument: 'BANK_GTEE',
    guaranteeType: 'PERFORM_CONTRACT',
    guarantor,
    beneficiary: { uuid: parties.beneficiary.uuid },
    nominalAmount: euros(undertaking.amount),
    validity: 'LIMITED',
    expiryDate: undertaking.expiryDate,
    applicableRule: 'URDG',
  };
  tell(`It requests a guarantee of ${formatMoney(terms.nominalAmount)} for a year.`);
  const { guaranteeRequestId: id, workflowId } = await call('applicant', '/guarantee-requests', terms);
  const request = `/guarantee-requests/${id}`;
  note(`The workflow ${workflowId} carries it.`);

  const reason = 'Please say which contract it secures.';
  tell(`The bank returns the request: "${reason}"`);
  note(`The request is ${(await call('guarantor', `${request}/return`, { reason })).status}.`);

  tell('The supplier adds the contract and resubmits.');
  const completed = { ...terms, referenceType: 'CONTRACT', contractNumber: 'SAMPLE-1' };
  note(`The request is ${(await call('applicant', request, completed, 'PUT')).status}.`);

  tell(`The bank issues it. ${BANK.name} signs for the bank, and then the bank's seal is added.`);
  await call('guarantor', `${request}/issue`, await issuance(undertaking));
  await sign(parties.guarantor, await linkMailedTo(BANK), BANK);
  const path = `/guarantees/${id}`;
  await until('the guarantee to be issued', async () => (await call('guarantor', path)).status === 'ISSUED');
  return path;
}

export async function tellGuarantee(narrator: Narrator, parties: Parties): Promise<Result[]> {
  const { tell, note } = narrator;
  const call = callsOf(parties);
  const path = await tellIssue(narrator, parties);
  const noteStanding = async () => {
    const guarantee = await call('beneficiary', path);
    const { status, version, availableAmount } = guarantee;
    note(`The guarantee is ${status}, in version ${version}, with ${formatMoney(availableAmount)} available.`);
    return guarantee;
  };
  const granted = async (role: Role, collection: string, body: object, ref: string) => {
    const { requestId, examinationDeadline } = await call(role, `${path}/${collection}`, body);
    if (examinationDeadline) note(`Under URDG, the bank has until ${examinationDeadline} to examine it.`);
    await call('guarantor', `${path}/${collection}/${requestId}/issue`, { ref: `${REF}/${ref}` });
    await noteStanding();
  };
  await noteStanding();

  tell('The order grows. The supplier asks for EUR 12000.00 and three more months, and the bank amends it.');
  await granted('applicant', 'amendments', { nominalAmount: euros('12000.00'), expiryDate: inDays(456) }, 'A1');

  tell('A delivery fails. The buyer claims EUR 3920.00, and the bank pays it.');
  await granted('beneficiary', 'claims', { amount: euros('3920.00'), text: "One month's coffee never came." }, 'C1');

  tell('Deliveries are on time again, so the buyer releases EUR 5000.00.');
  await granted('beneficiary', 'releases', { amount: euros('5000.00') }, 'R1');

  tell('The contract ends, and the bank closes the guarantee.');
  await call('guarantor', `${path}/close`, { ref: `${REF}/E`, reason: 'The contract has been performed.' });
  const [{ url }] = (await noteStanding()).issuance.files;

  const download = (from: string) => parties.beneficiary.bytes(from);
  const certificate = await download(`/beneficiary/v0${path}/certificate-of-authenticity`);
  return [
    ['guarantee.pdf', await download(new URL(url).pathname), "The guarantee, with the bank's signature and its seal"],
    ['certificate.pdf', certificate, 'Its certificate of authenticity: parties, terms and history, sealed'],
  ];
}
