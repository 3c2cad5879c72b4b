import type { Caller } from '../sample/caller.js';
import { contents, createDossier, type Dossier, invite, sign, uploadContract } from '../sample/dossier.js';
import { BUYER, SUPPLIER } from '../sample/parties.js';
import type { Narrator, Result } from './narrator.js';

export async function tellDossier({ tell, note, linkMailedTo, until }: Narrator, caller: Caller): Promise<Result[]> {
  tell(`${SUPPLIER.company} uploads a contract, to be signed by ${BUYER.name} and then by ${SUPPLIER.name}.`);
  const dossier = await createDossier(caller, contents(await uploadContract(caller, 14), 'in turn'));
  const path = `/sign/v1/dossiers/${dossier.id}`;
  const reaches = async (state: string) => {
    await until(`the dossier to be ${state}`, async () => (await caller.json<Dossier>(path)).state === state);
    note(`The dossier is ${state}.`);
  };
  note(`The workflow ${dossier.workflowId} carries it.`);

  tell(`Both are invited. The invite to ${SUPPLIER.name} is held until it is their turn.`);
  await invite(caller, dossier, 'email');
  const firstLink = await linkMailedTo(BUYER);

  const reason = 'Clause 3 gives us 14 days to pay, and we agreed on 30.';
  tell(`${BUYER.name} returns the contract: "${reason}"`);
  await caller.json(`${new URL(firstLink).pathname}/return`, { reason });
  await reaches('returned');

  tell('The contract is corrected and resubmitted, which opens a second round.');
  const corrected = contents(await uploadContract(caller, 30), 'in turn');
  await caller.json(`${path}/resubmit`, { ...corrected, message: 'Clause 3 now says 30 days.' });
  await reaches('pending');

  for (const party of [BUYER, SUPPLIER]) {
    tell(`${party.name} follows the link in the mail, fills in their job title and signs.`);
    await sign(caller, await linkMailedTo(party), party);
  }
  await reaches('completed');

  const events = await caller.json<unknown[]>(`${path}/events`);
  return [
    ['signed.pdf', await caller.bytes(`${path}/download?type=file`), 'The contract, with a signature for each signer'],
    ['audit-report.pdf', await caller.bytes(`${path}/download?type=auditReport`), 'Who did what and when, sealed'],
    ['evidence.zip', await caller.bytes(`${path}/download`), 'Both rounds, the report, certificates and events'],
    ['events.json', `${JSON.stringify(events, null, 2)}\n`, `Its ${events.length} events, chained by their hashes`],
  ];
}
