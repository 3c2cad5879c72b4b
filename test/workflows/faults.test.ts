import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { decide } from '../../domain/dossier/decide.js';
import { call, type Client, field, linkIn, newOrganization, ok, person, sign, until } from '../support/client.js';
import { judgeWithPdfsig, judgeWithPyhanko } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { withPostgres } from '../support/postgres.js';
import { type Infrastructure, type Launched, startInfrastructure } from '../support/stack.js';
import { withTemporal } from '../support/temporal.js';
import { testWith } from '../support/tools.js';

let world: Infrastructure;
let worker: Launched;
let api: Client;

beforeAll(async () => {
  world = await startInfrastructure();
  [worker] = await Promise.all([world.run('worker'), world.run('api')]);
  api = await newOrganization(world);
});
afterAll(() => world.stop());

async function twoSigners() {
  const file = await api.upload();
  const signer = (position: number) =>
    person('Ada Quill', { position, fields: [field('signature', file.id, { y: position * 200 })] });
  return api.start({ files: [file], invitees: [signer(1), signer(2)] });
}

async function expectEachSignatureOnce(dossier: any) {
  expect((await api.reaches(dossier, 'completed')).problems).toEqual([]);
  const good = { intact: true, changesAllowed: true };
  expect(await judgeWithPyhanko(await api.download(dossier))).toMatchObject([good, good]);
  const types = (await api.events(dossier)).map(({ type }) => type);
  expect(types.filter((type) => type === 'invitee.approved')).toHaveLength(2);
  expect(types.filter((type) => type === 'invitee.signed')).toHaveLength(2);
}

/** Locks a table for the length of `during`, which can wait until the worker has run into the lock. */
const whileLocked = (table: string, during: (reached: () => Promise<unknown>) => Promise<unknown>) =>
  withPostgres(world, async (client) => {
    await client.query(`BEGIN; LOCK TABLE "${table}"`);
    const waiting = `SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '"${table}"'::regclass`;
    await during(() => until(`a wait on ${table}`, async () => (await client.query(waiting)).rowCount));
  });

const isSigning = (dossier: any) =>
  withTemporal(world, async (client) => {
    const { raw } = await client.workflow.getHandle(dossier.workflowId).describe();
    return raw.pendingActivities?.some((one) => one.activityType?.name === 'signFiles' && one.lastStartedTime);
  });

testWith('pyhanko')('the worker is killed between two signers', async () => {
  const { dossier, links } = await twoSigners();
  await ok(sign(links[0]));
  await api.when(dossier, 'the signature', (now) => now.invitees[0].progress === 'done');
  await worker.kill('SIGKILL');

  expect((await ok(call('GET', `${links[1]}/files/${dossier.files[0].id}`))).includes('/ByteRange')).toBe(true);
  const unanswered = await sign(links[1]);
  expect(unanswered.body).toMatchObject({ status: 503, detail: expect.stringContaining('may yet take effect') });
  expect(unanswered.headers.get('Retry-After')).toMatch(/^\d+$/);
  worker = await world.run('worker');
  await ok(sign(links[1]));
  await expectEachSignatureOnce(dossier);
});

testWith('pyhanko')('the worker is killed while it signs', async () => {
  const { dossier, links } = await twoSigners();
  await whileLocked('SigningKey', async (reached) => {
    await ok(sign(links[0]));
    // The hourly chores read keys too, so a wait on the lock is not enough.
    await until('the signing to begin', () => isSigning(dossier));
    await reached();
    await worker.kill('SIGKILL');
  });
  worker = await world.run('worker');
  await ok(sign(links[1]));
  await expectEachSignatureOnce(dossier);
});

testWith('pyhanko')('the worker is killed with a signature made but not yet recorded', async () => {
  const { dossier, links } = await twoSigners();
  await withPostgres(world, async (keyHolder) => {
    await keyHolder.query('BEGIN; LOCK TABLE "SigningKey"');
    await ok(sign(links[0]));
    await whileLocked('Event', async (reached) => {
      await keyHolder.query('COMMIT');
      await reached();
      await worker.kill('SIGKILL');
    });
  });
  worker = await world.run('worker');
  await until('an answer', async () => (await sign(links[1])).status === 200);
  await expectEachSignatureOnce(dossier);
});

test('a change that Postgres has and Temporal lost is taken up by the next worker', async () => {
  const ada = person('Ada Quill');
  const dossier = await api.create({ invitees: [ada] });
  await worker.kill('SIGKILL');
  await withPostgres(world, async (client) => {
    const { rows } = await client.query('SELECT snapshot FROM "Dossier" WHERE id = $1', [dossier.id]);
    const invite = {
      id: dossier.id,
      inviteeId: dossier.invitees[0].id,
      channel: 'email',
      message: null,
      expiresIn: 600,
    } as const;
    const { state } = decide(rows[0].snapshot, { type: 'invite', invites: [invite], keyId: '' }, dossier.createdAt)!;
    const update = 'UPDATE "Dossier" SET snapshot = $2, revision = $3, "dueAt" = now() WHERE id = $1';
    await client.query(update, [dossier.id, JSON.stringify(state), state.revision]);
  });
  worker = await world.run('worker');
  await ok(sign(linkIn((await api.mail(ada.email))[0])));
  await api.reaches(dossier, 'completed');
});

test('a workflow that an operator terminated starts again from its record', async () => {
  const { dossier, links } = await twoSigners();
  await ok(sign(links[0]));
  await withTemporal(world, (client) => client.workflow.getHandle(dossier.workflowId).terminate());
  await ok(sign(links[1]));
  await api.reaches(dossier, 'completed');
});

test('with the mail server away, signing goes on, the problem shows, and the mail follows once', async () => {
  const [ada, owner] = [person('Ada Quill'), person('Olive Owner')];
  const { dossier, links } = await api.start({ invitees: [ada], owners: [owner] });
  await world.mailbox.stop();
  try {
    await api.invite(dossier, { channel: 'email' });
    const { problems } = await api.when(dossier, 'the problem', (now) => now.problems.length);
    expect(problems).toEqual([{ code: 'mail_unavailable', detail: expect.any(String), since: expect.any(String) }]);
    await ok(sign(links[0]));
    await api.when(dossier, 'the end', (now) => now.completed && now.problems.length);
  } finally {
    await world.mailbox.start();
  }
  await withTemporal(world, (client) => client.workflow.getHandle(dossier.workflowId).result());
  expect((await api.get(`/dossiers/${dossier.id}`)).problems).toEqual([]);
  const [completion] = await api.mail(owner.email);
  // The invite that was held up is no longer wanted.
  expect(await world.messages(ada.email)).toMatchObject([{ subject: completion.subject }]);
});

test('mail waits on a queue of its own, so a server that hangs takes no slot from a signature', async () => {
  const { dossier, links } = await api.start({ invitees: [person('Ada Quill')] });
  await ok(sign(links[0]));
  const { events } = await withTemporal(world, async (client) => {
    const handle = client.workflow.getHandle(dossier.workflowId);
    await handle.result();
    return handle.fetchHistory();
  });
  const scheduled = events!.flatMap(({ activityTaskScheduledEventAttributes: activity }) =>
    activity ? [[activity.activityType!.name, activity.taskQueue!.name]] : [],
  );
  expect(Object.fromEntries(scheduled)).toEqual({
    signFiles: 'countersign',
    sealReport: 'countersign',
    sendMessages: 'countersign-outbound',
  });
});

test('a signature that cannot be made shows as a problem, outlasts the deadline, and completes once mended', async () => {
  const file = await api.upload(await plainPdf({ text: 'Mislaid' }));
  const path = join(world.env.COUNTERSIGN_FILES_DIR, file.hash.slice(0, 2), file.hash);
  renameSync(path, `${path}.away`);
  const { dossier, links } = await api.start({ files: [file], invitees: [person('Ada Quill')], expiresIn: 12 });
  await ok(sign(links[0]));
  const stuck = await api.when(dossier, 'the deadline', (now) => now.updatedAt > now.expiresAt);
  expect(stuck).toMatchObject({
    state: 'pending',
    problems: [{ code: 'signing_failed' }],
    invitees: [{ progress: 'signing' }],
  });
  expect(stuck.problems[0].detail).not.toContain(path);
  renameSync(`${path}.away`, path);
  expect((await api.reaches(dossier, 'completed')).problems).toEqual([]);
});

testWith('pdfsig')(
  '100 invitees with 2,000 fields complete, across continue-as-new',
  async () => {
    const file = await api.upload(await plainPdf({ pages: 20 }));
    const invitees = Array.from({ length: 100 }, (_, index) => {
      const box = { range: 'all', x: 50 * (index % 10), y: 200 + 40 * Math.floor(index / 10), width: 40, height: 30 };
      return person(`Signer ${index}`, { fields: [field('initials', file.id, box)] });
    });
    const { dossier, links } = await api.start({ files: [file], invitees });
    const runOf = () =>
      withTemporal(world, async (client) => (await client.workflow.getHandle(dossier.workflowId).describe()).runId);
    const firstRun = await runOf();
    for (let from = 0; from < 100; from += 20)
      await Promise.all(links.slice(from, from + 20).map((link: string) => ok(sign(link))));
    // Polling a dossier of this size would slow its signing.
    await withTemporal(world, (client) => client.workflow.getHandle(dossier.workflowId).result());
    expect((await api.get(`/dossiers/${dossier.id}`)).state).toBe('completed');
    expect(await runOf()).not.toBe(firstRun);
    expect((await judgeWithPdfsig(await api.download(dossier))).filter(({ valid }) => valid)).toHaveLength(100);
  },
  300_000,
);
