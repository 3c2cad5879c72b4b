// Tells the stories of a dossier and a guarantee while they happen, on a stack of its own that is thrown away afterwards.
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { tellDossier } from './demo/dossier-story.js';
import { tellGuarantee } from './demo/guarantee-story.js';
import { narratorOf, type Result } from './demo/narrator.js';
import { openDataFolder } from './dev/folder.js';
import { startStack } from './dev/stack.js';
import { messageOf } from './errors.js';
import { withLifetime } from './lifetime.js';
import { Caller } from './sample/caller.js';
import { BANK, BUYER, type Party, SUPPLIER } from './sample/parties.js';
import { verifyCommand } from './verify/command.js';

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
    const enrol = ({ company }: Party) => Caller.ofNewOrganization(url, folder.state.operatorKey, company);
    const [supplier, bank, buyer] = await Promise.all([enrol(SUPPLIER), enrol(BANK), enrol(BUYER)]);

    const narrator = narratorOf(mailbox, lifetime.signal);
    const results: Result[] = [
      ...(await tellDossier(narrator, supplier)),
      ...(await tellGuarantee(narrator, { applicant: supplier, guarantor: bank, beneficiary: buyer })),
      ['root.pem', await supplier.bytes('/pki/root.pem'), 'The certificate that a validator must trust'],
    ];
    console.log(`\nIn ${out}:\n`);
    for (const [name, content, meaning] of results) {
      await writeFile(join(out, name), content);
      console.log(`  ${name.padEnd(18)}${meaning}`);
    }
    isFinished = true;
  });
  if (!isFinished) return 130;

  console.log('\nThe service is gone, and the evidence stands alone:');
  let exitCode = 0;
  for (const name of ['evidence.zip', 'guarantee.pdf', 'certificate.pdf']) {
    const check = [join(out, name), '--trust', join(out, 'root.pem')];
    console.log(`\n$ countersign verify ${check.join(' ')}`);
    exitCode = Math.max(exitCode, await verifyCommand(check));
  }
  return exitCode;
}
