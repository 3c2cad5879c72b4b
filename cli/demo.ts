// Tells a dossier's story while it happens, on a stack of its own that is thrown away afterwards.
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openDataFolder } from './dev/folder.js';
import { startStack } from './dev/stack.js';
import { messageOf } from './errors.js';
import { withLifetime } from './lifetime.js';
import type { Mailbox } from './mailbox/server.js';
import { Caller } from './sample/caller.js';
import { contents, createDossier, type Dossier, invite, sign, uploadContract } from './sample/dossier.js';
import { BUYER, type Party, SUPPLIER } from './sample/parties.js';
import { verifyCommand } from './verify/command.js';

const PATIENCE_MS = 60_000;

async function waitFor<Found>(
  what: string,
  signal: AbortSignal,
  look: () => Promise<Found | undefined> | Found | undefined,
) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(100, undefined, { signal })) {
    const found = await look();
    if (found !== undefined) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** Gives the dossier's path in the API, once it is completed. */
async function tellStory(caller: Caller, mailbox: Mailbox, signal: AbortSignal) {
  let step = 0;
  const tell = (what: string) => console.log(`\n${++step}. ${what}`);
  const note = (detail: string) => console.log(`   ${detail}`);

  const read = new Set<string>();
  const linkMailedTo = (party: Party) =>
    waitFor(`mail to ${party.email}`, signal, () => {
      for (const { id, text, subject } of mailbox.messages(party.email)) {
        const link = /http\S+\/s\/[\w.~-]*[\w-]/.exec(text)?.[0];
        if (!link || read.has(id)) continue;
        read.add(id);
        note(`Mail to ${party.email}: ${subject}`);
        return link;
      }
      return undefined;
    });

  tell(`${SUPPLIER.company} uploads a contract, to be signed by ${BUYER.name} and then by ${SUPPLIER.name}.`);
  const dossier = await createDossier(caller, contents(await uploadContract(caller, 14), 'in turn'));
  const path = `/sign/v1/dossiers/${dossier.id}`;
  const reaches = async (state: string) => {
    await waitFor(`the dossier to be ${state}`, signal, async () => {
      const now = await caller.json<Dossier>(path);
      return now.state === state ? now : undefined;
    });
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
  return path;
}

export async function demoCommand(args: string[]) {
  const { out } = parseArgs({ args, options: { out: { type: 'string', default: 'countersign-demo' } } }).values;
  await mkdir(out, { recursive: true }).catch((error: unknown) => {
    throw new Error(`"${out}" cannot take the files (${messageOf(error)}). Choose another folder with --out.`);
  });

  let isFinished = false;
  await withLifetime(async (lifetime) => {
    const scratch = await mkdtemp(join(tmpdir(), 'countersign-demo-'));
    lifetime.defer(() => rm(scratch, { recursive: true, force: true }));
    const folder = openDataFolder(scratch);
    const environment = { ...process.env, COUNTERSIGN_PUBLIC_URL: undefined };
    const { url, mailbox } = await startStack(lifetime, folder, { port: 0, environment, say: console.log });
    const caller = await Caller.ofNewOrganization(url, folder.state.operatorKey);

    const dossier = await tellStory(caller, mailbox, lifetime.signal);

    const events = await caller.json<unknown[]>(`${dossier}/events`);
    const results = [
      [
        'signed.pdf',
        await caller.bytes(`${dossier}/download?type=file`),
        'The contract, with a signature for each signer',
      ],
      ['audit-report.pdf', await caller.bytes(`${dossier}/download?type=auditReport`), 'Who did what and when, sealed'],
      ['evidence.zip', await caller.bytes(`${dossier}/download`), 'Both rounds, the report, certificates and events'],
      ['events.json', `${JSON.stringify(events, null, 2)}\n`, `Its ${events.length} events, chained by their hashes`],
      ['root.pem', await caller.bytes('/pki/root.pem'), 'The certificate that a validator must trust'],
    ] as const;
    console.log(`\nIn ${out}:\n`);
    for (const [name, content, meaning] of results) {
      await writeFile(join(out, name), content);
      console.log(`  ${name.padEnd(18)}${meaning}`);
    }
    isFinished = true;
  });
  if (!isFinished) return 130;

  const check = [join(out, 'evidence.zip'), '--trust', join(out, 'root.pem')];
  console.log(`\nThe service is gone, and the evidence stands alone:\n\n$ countersign verify ${check.join(' ')}`);
  return verifyCommand(check);
}
