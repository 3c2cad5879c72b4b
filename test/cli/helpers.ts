import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect } from '@jest/globals';
import { Caller } from '../../cli/sample/caller.js';
import { contents, createDossier, invite, sign, uploadContract } from '../../cli/sample/dossier.js';
import { BUYER, SUPPLIER } from '../../cli/sample/parties.js';
import { type Launched, removeFolder, temporaryFolder } from '../support/stack.js';

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Stops it after the test. */
export function stoppedLater<Part extends Launched | { stop(): unknown }>(part: Part): Part {
  cleanUps.push(() => ('stop' in part ? part.stop() : part.kill()));
  return part;
}

export function folderForTest() {
  const folder = temporaryFolder();
  cleanUps.push(() => removeFolder(folder));
  return folder;
}

/** Repeats a check until it stops throwing. */
export async function eventually(check: () => unknown) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(100)) {
    try {
      return await check();
    } catch {
      continue;
    }
  }
  return check();
}

function processes() {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' }).trim().split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent, , ...args]) => ({ pid: Number(pid), parent: Number(parent), command: args.join(' ') }));
}

/** A process and all that descend from it. */
export function family(pid: number, all = processes()): typeof all {
  const children = all.filter(({ parent }) => parent === pid);
  return [...all.filter((entry) => entry.pid === pid), ...children.flatMap((child) => family(child.pid, all))];
}

export const survivors = (members: { pid: number }[]) =>
  processes().filter(({ pid }) => members.some((member) => member.pid === pid));

/** A dossier that the first of two has signed. `finish` has the second sign, and expects each signature once. */
export async function halfSignedDossier(url: string, apiKey: string) {
  const caller = new Caller(url, apiKey);
  const dossier = await createDossier(caller, contents(await uploadContract(caller, 30), 'side by side'));
  const [buyer, supplier] = await invite(caller, dossier);
  await sign(caller, buyer.inviteUri, BUYER);
  const path = `/sign/v1/dossiers/${dossier.id}`;
  return {
    async finish() {
      await sign(caller, supplier.inviteUri, SUPPLIER);
      await eventually(async () => expect(await caller.json(path)).toMatchObject({ state: 'completed' }));
      const events = await caller.json<{ type: string }[]>(`${path}/events`);
      expect(events.filter(({ type }) => type === 'invitee.approved')).toHaveLength(2);
      const signed = await caller.bytes(`${path}/download?type=file`);
      const kinds = Array.from(signed.toString('latin1').matchAll(/\/SubFilter ?\/([\w.]+)/g), ([, kind]) => kind);
      expect(kinds).toEqual(['ETSI.CAdES.detached', 'ETSI.CAdES.detached', 'ETSI.RFC3161']);
    },
  };
}
