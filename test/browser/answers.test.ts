import { expect } from '@jest/globals';
import type { Route } from 'playwright-core';
import { signerPage } from '../../api/pages/signer.js';
import { wordingFor } from '../../domain/wording/index.js';
import {
  accessibilityFaults,
  buttonNamed,
  consentAndSubmit,
  drawnPage,
  PHONE,
  sees,
  useBrowser,
} from '../support/browser.js';
import { call, field, ok, person, sign, until } from '../support/client.js';
import { testWith } from '../support/tools.js';

const world = useBrowser();
const test = testWith('chromium');
const inTurn = (first = {}) => [person('Ada Example', { position: 1, ...first }), person('Bo Sample', { position: 2 })];

test.each([
  ['declined', 'Decline', 'Decline for good', 'You have declined', 'This request was declined'],
  ['returned', 'Return for changes', 'Return for changes', 'You have asked for changes', 'Returned for changes'],
])('a dossier is %s, with a reason that reaches its owner', async (state, choice, submit, own, others) => {
  const owner = person('Olive Owner');
  const { dossier, links } = await world.api.start({ invitees: inTurn(), owners: [owner] });
  const page = await world.open(links[0], PHONE);
  await buttonNamed(page, 'Return or decline').tap();
  await page.getByRole('radio', { name: choice }).check();
  await buttonNamed(page, submit).tap();
  await page.getByText('Please give a reason.').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole('textbox').fill('The rent is <wrong>.');
  await buttonNamed(page, submit).tap();

  await sees(page, own);
  await world.api.reaches(dossier, state);
  expect((await world.api.mail(owner.email))[0].text).toContain('> The rent is <wrong>.');
  await sees(await world.open(links[1]), others);
});

test('a reviewer approves, and the waiting pages move on by themselves', async () => {
  const { links } = await world.api.start({ invitees: inTurn({ readOnly: true }) });
  const signer = await world.open(links[1]);
  await sees(signer, 'It is not your turn yet');
  expect(await accessibilityFaults(signer)).toEqual([]);

  const reviewer = await world.open(links[0]);
  await consentAndSubmit(reviewer, 'Approve now');
  await sees(reviewer, 'Thank you, you have approved');
  await reviewer.getByText(/You approved on .* \(America\/Chicago\)/).waitFor();

  await signer.getByText('Read, then sign').waitFor();
  await consentAndSubmit(signer);
  await sees(signer, 'Signed and complete');
  await sees(reviewer, 'Signed and complete');
});

test('signing a dossier that was cancelled meanwhile shows that it was', async () => {
  const { dossier, links } = await world.api.start({ invitees: inTurn() });
  const page = await world.open(links[0]);
  await drawnPage(page).waitFor();
  await ok(world.api.request('DELETE', `/dossiers/${dossier.id}`));
  await consentAndSubmit(page);
  await sees(page, 'This request was cancelled');
});

test('a link that is used, not yet due, withdrawn, expired or unknown says so without a script', async () => {
  const { api } = world;
  const invitees = [...inTurn(), person('Cy Third', { position: 3 })];
  const { dossier, invites, links } = await api.start({ invitees });
  await ok(sign(links[0]));
  await ok(api.request('DELETE', `/dossiers/${dossier.id}/invites/${invites[1].id}`));
  const brief = await api.create({ invitees: inTurn() });
  const [{ inviteUri: expired }] = await api.invite(brief, { expiresIn: 1 });
  await until('the link to expire', async () => (await (await fetch(`${expired}/dossier`)).json()).status !== 'open');

  const page = await world.open(links[0], { javaScriptEnabled: false });
  for (const [link, title] of [
    [links[0], 'Thank you, you have signed'],
    [links[1], 'This link is no longer in use'],
    [links[2], 'It is not your turn yet'],
    [expired, 'This link has expired'],
    [links[0].slice(0, -3), 'We do not recognize this link'],
  ]) {
    await page.goto(link);
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe(title);
  }
});

test("users' text stays text, before and after signing", async () => {
  const text = `</script><i>"O'Brien" & {name} <!--`;
  const file = await world.api.upload(undefined, { name: '<i>Terms.pdf' });
  const { links } = await world.api.start({ name: text, message: text, files: [file], invitees: [{ name: text }] });
  const page = await world.open(links[0]);
  await drawnPage(page).waitFor();
  expect(await page.getByText(text, { exact: true }).count()).toBe(3);
  expect(await page.locator('i').count()).toBe(0);
  await consentAndSubmit(page);
  await sees(page, 'Signed and complete');
  expect(await page.getByText(text, { exact: true }).count()).toBe(1);
  expect(await page.locator('i').count()).toBe(0);
});

test('zooming keeps the place, and draws the page sharply again', async () => {
  const { links } = await world.api.start({ invitees: inTurn() });
  const page = await world.open(links[0]);
  const canvas = drawnPage(page);
  const shareAtMiddle = async () => {
    const [desk, { y, height }] = [await page.getByRole('main').boundingBox(), (await canvas.boundingBox())!];
    return (desk!.y + desk!.height / 2 - y) / height;
  };
  const width = Number(await canvas.getAttribute('width'));
  await page.getByRole('main').evaluate((desk) => desk.scrollTo(0, 300));
  const before = await shareAtMiddle();
  await buttonNamed(page, 'Zoom in').click();
  await until('a sharper page', async () => Number(await canvas.getAttribute('width')) > width * 1.2);
  expect(await shareAtMiddle()).toBeCloseTo(before, 2);
});

test('the API docs list the routes, with nothing from other sites', async () => {
  const page = await world.open(`${world.stack.url}/docs`);
  // Working out the name of every button on this long page is slow.
  const route = page.locator('.opblock-post', { has: page.locator('[data-path$="/upload"]') }).first();
  await route
    .getByRole('button', { name: /^post.*upload/i })
    .first()
    .click();
  expect(await route.getByRole('button', { name: 'Try it out', exact: true }).innerText()).toBe('Try it out');
});

test("a time near midnight in Chicago is on Chicago's day and names its zone, wherever it is read", async () => {
  const { api } = world;
  // 23:30 on 1 February in Chicago is 2 February in UTC and in Tokyo.
  const year = new Date().getUTCFullYear() + 2;
  const night = `${year}-02-02T05:30:00.000Z`;
  const shown = new RegExp(`February 1, ${year} at 11:3\\d\\sPM \\(America/Chicago\\)`);
  const expiresIn = Math.ceil((Date.parse(night) - Date.now()) / 1000);
  const file = await api.upload();
  const dossier = await api.create({
    files: [file],
    invitees: inTurn({ fields: [field('signatureDate', file.id)] }),
    expiresIn,
  });
  const [{ inviteUri }] = await api.invite(dossier, { expiresIn });
  const page = await world.open(inviteUri, { timezoneId: 'Asia/Tokyo' });
  expect(await page.locator('dt:text("Respond by") + dd').innerText()).toMatch(shown);

  // The tab was opened the day before, and is looked at again.
  const { today } = await ok(call('GET', `${inviteUri}/dossier`));
  const asYesterday = async (route: Route) =>
    route.fulfill({
      response: await route.fetch(),
      body: (await (await fetch(inviteUri)).text()).replace(today, 'Yesterday'),
    });
  await page.route(inviteUri, asYesterday, { times: 1 });
  await page.reload();
  await page.getByText('Yesterday').waitFor();
  await page.evaluate("document.dispatchEvent(new Event('visibilitychange'))");
  await page.getByTitle('Date of signing').filter({ hasNotText: 'Yesterday' }).waitFor();

  await consentAndSubmit(page);
  await sees(page, 'Thank you, you have signed');
  const view = await ok(call('GET', `${inviteUri}/dossier`));
  const inChicago = new Date(view.invitee.stateChanged).toLocaleString('en-US', {
    timeZone: 'America/Chicago',
    dateStyle: 'long',
    timeStyle: 'short',
  });
  await page.getByText(`You signed on ${inChicago} (America/Chicago).`).waitFor();
  // The service's clock cannot be set, so this receipt is written from the same view with that night's time.
  view.invitee.stateChanged = night;
  expect(signerPage(wordingFor('en-US'), { view, dossierId: dossier.id, path: '' })).toMatch(
    new RegExp(`You signed on ${shown.source}`),
  );
});
