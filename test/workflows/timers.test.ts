import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { call, type Client, linkIn, newOrganization, ok, person, sign } from '../support/client.js';
import { type Infrastructure, startInfrastructure } from '../support/stack.js';

const DAY = 86_400;
let world: Infrastructure;
let api: Client;

// The test server has one clock, so each test has its own server.
beforeEach(async () => {
  world = await startInfrastructure({ timeSkipping: true });
  await world.run('serve');
  api = await newOrganization(world);
});
afterEach(() => world.stop());

const skip = (days: number) => world.testEnvironment!.sleep(days * DAY * 1000);
const eventsOf = async (dossier: any, type: string) =>
  (await api.events(dossier)).filter((event) => event.type === type);
const daysAfter = (dossier: any) => (event: any) =>
  Math.round((Date.parse(event.at) - Date.parse(dossier.createdAt)) / 1000 / 3600) / 24;

test('a reminder goes out every 7 days, and the dossier expires after 30', async () => {
  const [ada, bo, cy, owner] = [
    person('Ada Quill', { position: 1 }),
    person('Bo Quill', { position: 1 }),
    person('Cy Last', { position: 2 }),
    person('Olive Owner'),
  ];
  const dossier = await api.create({ invitees: [ada, bo, cy], owners: [owner], reminderIn: 7 * DAY });
  await api.invite(dossier, { channel: 'email' });
  const link = linkIn((await api.mail(ada.email))[0]);
  await ok(sign(linkIn((await api.mail(bo.email))[0])));
  await api.when(dossier, 'the signature', (now) => now.invitees[1].progress === 'done');

  await skip(6.9);
  expect(await eventsOf(dossier, 'invitee.reminded')).toEqual([]);
  await skip(0.2);
  const [, reminder] = await api.mail(ada.email, 2);
  expect(reminder.subject).toMatch(/reminder/i);
  expect(linkIn(reminder)).toBe(link);

  await skip(22.8);
  expect((await api.get(`/dossiers/${dossier.id}`)).state).toBe('pending');
  await skip(0.2);
  await api.reaches(dossier, 'expired');
  const reminders = await eventsOf(dossier, 'invitee.reminded');
  expect(reminders.map(daysAfter(dossier))).toEqual([7, 14, 21, 28]);
  expect(new Set(reminders.map(({ data }) => data.name))).toEqual(new Set(['Ada Quill']));
  expect((await eventsOf(dossier, 'dossier.expired')).map(daysAfter(dossier))).toEqual([30]);
  expect((await sign(link)).body).toMatchObject({ status: 410, code: 'link_expired' });
  expect((await api.mail(owner.email, 2))[1].subject).toMatch(/expired/i);
  expect(await world.messages(cy.email)).toEqual([]);
});

test("reminders stop at five, and an invite's time counts from its turn", async () => {
  const [ada, bo, owner] = [
    person('Ada Quill', { position: 1 }),
    person('Bo Quill', { position: 2 }),
    person('Olive Owner'),
  ];
  const dossier = await api.create({ invitees: [ada, bo], owners: [owner], reminderIn: DAY });
  const [first, second] = dossier.invitees.map(({ id }: any) => id);
  const invite = (invites: object[]) => ok(api.request('POST', `/dossiers/${dossier.id}/invites`, invites));
  const [, held] = await invite([
    { inviteeId: first, channel: 'email' },
    { inviteeId: second, expiresIn: 2 * DAY },
  ]);
  const link = linkIn((await api.mail(ada.email))[0]);

  await skip(10);
  expect((await eventsOf(dossier, 'invitee.reminded')).map(daysAfter(dossier))).toEqual([1, 2, 3, 4, 5]);
  await ok(sign(link));
  await api.when(dossier, 'the signature', (now) => now.invitees[0].progress === 'done');
  expect((await call('GET', held.inviteUri)).status).toBe(200);

  await skip(2.1);
  expect((await api.mail(owner.email, 2))[1].text).toContain('Bo Quill');
  expect((await eventsOf(dossier, 'invite.expired')).map(daysAfter(dossier))).toEqual([12]);
  expect((await call('GET', held.inviteUri)).status).toBe(410);
  const [fresh] = await invite([{ inviteeId: second }]);
  await ok(sign(fresh.inviteUri));
  await api.reaches(dossier, 'completed');
});
