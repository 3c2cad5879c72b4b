// The steps of the sample dossier, which `dev` leaves ready to sign and `demo` takes to its end.
import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { Caller } from './caller.js';
import { fieldsOf, makeContract, TITLE } from './contract.js';
import { BUYER, type Party, SUPPLIER } from './parties.js';

export interface Dossier {
  id: string;
  state: string;
  workflowId: string;
  problems: { detail: string }[];
  invitees: { id: string }[];
}

export async function uploadContract(caller: Caller, paymentDays: number) {
  const form = new FormData();
  const contract = new Blob([Buffer.from(await makeContract(paymentDays))], { type: 'application/pdf' });
  form.set('file', contract, `${TITLE}.pdf`);
  return (await caller.json<{ id: string }>('/sign/v1/upload', form)).id;
}

/** The file, and who signs it where. */
export function contents(file: string, order: 'in turn' | 'side by side') {
  const invitees = [BUYER, SUPPLIER].map((party, index) => ({
    name: party.name,
    email: party.email,
    position: order === 'in turn' ? index + 1 : 1,
    fields: fieldsOf(party, file),
  }));
  return { files: [{ id: file }], invitees };
}

export function createDossier(caller: Caller, body: ReturnType<typeof contents>) {
  const owners = [{ name: 'Sales desk', email: 'sales@roasters.example.com' }];
  return caller.json<Dossier>('/sign/v1/dossiers', { name: TITLE, reference: 'SAMPLE-1', owners, ...body });
}

/** With no channel nothing is sent, and the answer holds the links. */
export function invite(caller: Caller, { id, invitees }: Dossier, channel?: 'email') {
  const invites = invitees.map((invitee) => ({ inviteeId: invitee.id, channel }));
  return caller.json<{ inviteUri: string }[]>(`/sign/v1/dossiers/${id}/invites`, invites);
}

/** The signature and the initials are left out, so they are the signer's name, typed. */
export async function sign(caller: Caller, link: string, party: Party) {
  const path = new URL(link).pathname.replace(/^.*\/s\//, '/s/');
  const { fields } = await caller.json<SignerView>(`${path}/dossier`);
  const values = Object.fromEntries(fields.filter(({ type }) => type === 'text').map(({ id }) => [id, party.jobTitle]));
  await caller.json(`${path}/sign`, { consent: true, values });
}

/** Gives the buyer's link. The supplier signs first, so that one visit to it completes the dossier. */
export async function sampleReadyToSign(caller: Caller) {
  const dossier = await createDossier(caller, contents(await uploadContract(caller, 30), 'side by side'));
  const [buyer, supplier] = await invite(caller, dossier);
  if (!buyer || !supplier) throw new Error("The sample's invites have no links.");
  await sign(caller, supplier.inviteUri, SUPPLIER);
  return buyer.inviteUri;
}
