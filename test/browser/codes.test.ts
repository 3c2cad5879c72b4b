// One-time codes, the list of requests, passing a request on, redirects and frames.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect } from '@jest/globals';
import type { Frame, Page } from 'playwright-core';
import {
  accessibilityFaults,
  buttonNamed,
  consentAndSubmit,
  downloadNamed,
  drawnPage,
  PHONE,
  sees,
  turnDown,
  useBrowser,
} from '../support/browser.js';
import { call, field, linkIn, newOrganization, ok, person, sign, until } from '../support/client.js';
import { pdfText } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { testWith } from '../support/tools.js';

const world = useBrowser();
const test = testWith('chromium', 'pdftotext');
const byMail = { authenticationMethods: ['otp_email'] };
const elsewhere = (name: string) => `${world.stack.url}/healthz?${name}`;
const codeInput = (page: Page | Frame) => page.getByRole('textbox', { name: 'Six-digit code' });
const told = (page: Page, text: string) => page.getByRole('alert').filter({ hasText: text }).waitFor();
const wrong = (code: string) => code.replace(/./, (digit) => String((Number(digit) + 1) % 10));

async function codesTo(address: string) {
  return (await world.stack.messages(address)).flatMap(({ text }) => /(?<![\w/])\d{6}\b/.exec(text)?.[0] ?? []);
}

async function codeSentBy(send: () => Promise<unknown>, address: string) {
  const { length } = await codesTo(address);
  await send();
  return until('a code', async () => (await codesTo(address))[length]);
}

const askFor = (page: Page | Frame, address: string) =>
  codeSentBy(() => buttonNamed(page, /me a code/).click(), address);

async function enter(page: Page | Frame, code: string) {
  await codeInput(page).fill(code);
  await buttonNamed(page, 'Confirm').click();
}

const pass = async (page: Page | Frame, address: string) => enter(page, await askFor(page, address));

/** As on another device, which ends the session that a page has. */
async function passElsewhere(link: string, address: string) {
  const code = await codeSentBy(() => ok(call('POST', `${link}/otp`, {})), address);
  await ok(call('POST', `${link}/otp/verify`, { code }));
}

test('by keyboard, two codes open the documents, and a session that ends loses nothing', async () => {
  const { api } = world;
  const file = await api.upload(undefined, { name: 'Bail d’été 賃貸.pdf' });
  const tariff = await plainPdf({ text: 'Tariff' });
  const phoneNumber = '+12025550143';
  const fields = [field('text', file.id, { y: 200, height: 20 }, { label: 'Town' })];
  const ada = person('Ada Example', { fields, phoneNumber, authenticationMethods: ['otp_email', 'otp_sms'] });
  const attachments = [await api.upload(tariff, { name: 'Tariff.pdf' })];
  const { dossier, links } = await api.start({ files: [file], invitees: [ada], attachments });
  const page = await world.open(links[0]);
  const { keyboard } = page;
  await page.getByText('Step 1 of 2').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await page.content()).not.toContain(file.id);
  expect((await api.events(dossier)).map(({ type }) => type)).not.toContain('invitee.codeSent');

  const passByKeys = async (address: string, send: string) => {
    await buttonNamed(page, send).and(page.locator(':focus')).waitFor();
    const code = await codeSentBy(() => keyboard.press('Enter'), address);
    await codeInput(page).and(page.locator('[autocomplete=one-time-code]:focus')).waitFor();
    await keyboard.type(`${code.slice(0, 3)} ${code.slice(3)}\n`);
  };
  await keyboard.press('Tab');
  await passByKeys(ada.email, 'Email me a code');
  await passByKeys(phoneNumber, 'Text me a code');
  await page.getByRole('textbox', { name: 'Town' }).fill('Springfield');
  await page.reload();
  await drawnPage(page).waitFor();
  expect(await downloadNamed(page, 'Download Tariff')).toEqual({ name: 'Tariff.pdf', bytes: Buffer.from(tariff) });

  await passElsewhere(links[0], ada.email);
  await consentAndSubmit(page);
  await sees(page, 'Confirm that it is still you');
  await keyboard.press('Escape');
  await told(page, 'This needs a new one-time code');
  await keyboard.press('Enter');
  await sees(page, 'Confirm that it is still you');
  expect(await accessibilityFaults(page)).toEqual([]);
  await passByKeys(ada.email, 'Email me a code');
  await passByKeys(phoneNumber, 'Text me a code');

  await sees(page, 'Signed and complete');
  expect(await accessibilityFaults(page)).toEqual([]);
  const signed = await downloadNamed(page, 'Download Bail');
  expect(signed.name).toBe('Bail d’été 賃貸.pdf');
  expect(await pdfText(signed.bytes)).toContain('Springfield');
  expect(await page.context().cookies()).toEqual([]);

  const later = await world.open(links[0]);
  await later.getByText('protects your copy with a one-time code').waitFor();
  expect(await later.getByRole('link').count()).toBe(0);
});

test('on a phone, a code that is short, wrong or used says so, and five wrong ones block until the owner unblocks', async () => {
  const { api } = world;
  const ada = person('Ada Example', byMail);
  const { dossier, links } = await api.start({ invitees: [ada] });
  const page = await world.open(links[0], PHONE);
  const used = await askFor(page, ada.email);
  // The phone dropped the tab while they read their mail, and its clock is an hour fast.
  await page.clock.install({ time: Date.now() + 3_600_000 });
  await page.reload();
  await buttonNamed(page, /^Send a new code in \d+ seconds$/)
    .and(page.locator('[aria-disabled=true]'))
    .waitFor();
  await enter(page, '123');
  await told(page, 'Enter all six digits');
  await enter(page, wrong(used));
  await told(page, 'That code is not right');
  expect(await accessibilityFaults(page)).toEqual([]);
  await ok(call('POST', `${links[0]}/otp/verify`, { code: used }));
  await page.clock.fastForward(61_000);
  await buttonNamed(page, 'Send a new code').and(page.locator('[aria-disabled=false]')).waitFor();
  await enter(page, used);
  await told(page, 'That code has expired or was already used');

  const code = wrong(await askFor(page, ada.email));
  for (let tries = 0; tries < 4; tries++) await call('POST', `${links[0]}/otp/verify`, { code });
  await enter(page, code);
  await sees(page, 'This link is blocked');
  expect(await accessibilityFaults(page)).toEqual([]);
  await ok(api.request('POST', `/dossiers/${dossier.id}/invitees/${dossier.invitees[0].id}/unblock`));
  await pass(page, ada.email);
  await page.getByText('Read, then sign').waitFor();
});

test('a number that has had too many codes is told how long to wait', async () => {
  const phoneNumber = '+12025550177';
  const { links } = await world.api.start({
    invitees: [{ name: 'Ada Example', phoneNumber, authenticationMethods: ['otp_sms'] }],
  });
  for (let sent = 0; sent < 10; sent++) await passElsewhere(links[0], phoneNumber);
  const page = await world.open(links[0], PHONE);
  await buttonNamed(page, 'Text me a code').tap();
  expect(await page.getByRole('alert').filter({ hasText: /./ }).innerText()).toMatch(
    /^Too many codes were sent to this number\. Try again in \d+ minutes\.$/,
  );
});

test('one code serves a list of requests, to which the signer comes back after each', async () => {
  const { api } = world;
  const ada = person('Ada Example', byMail);
  const start = (name: string, rest = {}) => api.start({ name, invitees: [{ ...ada, ...rest }] });
  const [loan, card] = [await start('Loan', { redirectUrl: elsewhere('loan') }), await start('Credit card')];
  const insurance = await start('Insurance');
  const page = await world.open(insurance.links[0], PHONE);
  await pass(page, ada.email);
  await page.getByText('Your code also opens 2 other requests.').waitFor();
  await drawnPage(page).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  // The link that they came by is then closed, and the list is still there.
  await turnDown(page, 'Decline', 'Decline for good');
  await page.getByText('2 requests are waiting for you.').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole('link', { name: 'Read and sign: Loan' }).tap();
  await consentAndSubmit(page);
  await page.getByText('1 request is waiting for you.').waitFor();
  await page.getByRole('link', { name: 'Read and sign: Credit card' }).tap();
  await consentAndSubmit(page);
  await page.getByText('You are all done.').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole('link', { name: 'Continue to Example Bank' }).tap();
  await page.waitForURL(elsewhere('loan'));

  await Promise.all([api.reaches(loan.dossier, 'completed'), api.reaches(card.dossier, 'completed')]);
  await api.reaches(insurance.dossier, 'declined');
  expect(await codesTo(ada.email)).toHaveLength(1);
});

test('a request is passed on, and the rest of the group are told when they are not needed', async () => {
  const [ada, bo] = ['Ada Example', 'Bo Sample'].map((name) => person(name, { group: 'Board' }));
  const cy = person('Cy Third');
  const groups = [{ name: 'Board', required: 1 }];
  const { links } = await world.api.start({ invitees: [ada, bo, person('Di Fourth')], groups, allowDelegation: true });
  const page = await world.open(links[0], PHONE);
  await buttonNamed(page, 'Pass this on to someone else').tap();
  await page.keyboard.type(cy.name);
  await page.keyboard.press('Tab');
  await page.keyboard.type('cy at example\n');
  await told(page, 'Enter their email address');
  await page.getByRole('textbox', { name: 'email' }).fill(bo.email);
  await page.keyboard.press('Enter');
  await told(page, 'This address has been asked already');
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole('textbox', { name: 'email' }).fill(cy.email);
  await page.keyboard.press('Enter');
  await sees(page, 'You have passed this on');
  expect(await accessibilityFaults(page)).toEqual([]);

  const link = linkIn((await world.api.mail(cy.email))[0]);
  await page.goto(link);
  await drawnPage(page).waitFor();
  expect(await page.locator('dt:text("Passed on by") + dd').innerText()).toBe('Ada Example');
  expect(await buttonNamed(page, 'Pass this on to someone else').count()).toBe(0);
  await ok(sign(link));
  await page.goto(links[1]);
  await sees(page, 'Nothing is needed from you');
  expect(await accessibilityFaults(page)).toEqual([]);
});

test('returning leads to cancelUrl, and a link that someone else closed to failureUrl', async () => {
  const urls = { redirectUrl: elsewhere('signed'), cancelUrl: elsewhere('cancel'), failureUrl: elsewhere('failure') };
  const { links } = await world.api.start({ invitees: [person('Ada Example', urls), person('Bo Sample', urls)] });
  const [ada, bo] = [await world.open(links[0]), await world.open(links[1])];
  await drawnPage(bo).waitFor();
  await turnDown(ada, 'Return for changes');
  await ada.waitForURL(urls.cancelUrl);
  await consentAndSubmit(bo);
  await bo.waitForURL(urls.failureUrl);
  await ada.goto(links[0]);
  await sees(ada, 'You have asked for changes');
  expect(ada.url()).toBe(links[0]);
});

/** A customer's site, which frames the address in its query and notes what it hears. */
async function startSite() {
  const html = `<!doctype html><iframe width="420" height="700"></iframe><script>
    var heard = [];
    addEventListener('message', ({ origin, data }) => heard.push({ origin, ...data }));
    document.querySelector('iframe').src = location.search.slice(1);
  </script>`;
  const server = createServer((_request, response) => response.setHeader('Content-Type', 'text/html').end(html));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve).unref());
  return { origin: `http://localhost:${(server.address() as AddressInfo).port}`, stop: () => server.close() };
}

test('a listed site frames the pages and hears each step, and another neither frames nor hears', async () => {
  const [site, stranger] = [await startSite(), await startSite()];
  const api = await newOrganization(world.stack);
  await ok(api.request('PUT', '/branding', { embedOrigins: [site.origin] }));
  const ada = person('Ada Example', byMail);
  const { dossier, links } = await api.start({
    invitees: [ada, person('Bo Sample'), person('Cy Third'), person('Di Fourth', { allowDelegation: true })],
  });
  const heardBy = (page: Page, last: string) =>
    until(last, async () => {
      const heard: any[] = await page.evaluate('heard');
      return heard.some(({ type }) => type === `countersign.${last}`) ? heard : null;
    });
  const event = (type: string, invitee: number, rest = {}) => ({
    origin: world.stack.url,
    type: `countersign.${type}`,
    dossierId: dossier.id,
    inviteeId: dossier.invitees[invitee].id,
    ...rest,
  });

  const page = await world.open(`${site.origin}/?${links[0]}`);
  const frame = () => page.frames()[1];
  // As where a browser denies storage to other sites' frames.
  await page.addInitScript(`Object.defineProperty(window, 'sessionStorage', { get() { throw new Error('Denied'); } })`);
  await page.reload();
  await pass(frame(), ada.email);
  await drawnPage(frame()).waitFor();
  await frame().getByRole('link', { name: 'Contract 1 page' }).click();
  await consentAndSubmit(frame());
  await sees(frame(), 'Thank you, you have signed');
  expect((await heardBy(page, 'signed')).slice(0, 4)).toEqual([
    event('ready', 0, { status: 'open', codeRequired: true }),
    event('ready', 0, { status: 'open', codeRequired: false }),
    event('viewed', 0),
    event('signed', 0),
  ]);
  await page.goto(`${site.origin}/?${links[3]}`);
  await buttonNamed(frame(), 'Pass this on to someone else').click();
  await frame().getByRole('textbox', { name: 'name' }).fill('Ed Fifth');
  await frame().getByRole('textbox', { name: 'email' }).fill('ed@example.com');
  await buttonNamed(frame(), 'Pass it on').click();
  expect(await heardBy(page, 'delegated')).toContainEqual(event('delegated', 3));
  await page.goto(`${site.origin}/?${links[1]}`);
  await turnDown(frame(), 'Decline', 'Decline for good');
  expect(await heardBy(page, 'declined')).toContainEqual(event('declined', 1));
  await page.goto(`${site.origin}/?${links[2]}`);
  expect(await heardBy(page, 'failed')).toContainEqual(event('failed', 2, { reason: 'declined' }));

  const refused = await world.open(`${stranger.origin}/?${links[2]}`);
  expect(await until('the refusal', async () => world.takeFaults()[0])).toContain('frame-ancestors');
  expect(await refused.frames()[1].getByText('This request was declined').count()).toBe(0);
  // As behind a proxy that drops the policy. Messages arrive in order, so the last one shows that none came before.
  await refused.route(links[2], async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), 'content-security-policy': '' } });
  });
  await refused.reload();
  await sees(refused.frames()[1], 'This request was declined');
  await refused.frames()[1].evaluate(`parent.postMessage({ type: 'countersign.last' }, '*')`);
  expect(await heardBy(refused, 'last')).toHaveLength(1);
  site.stop();
  stranger.stop();
});
