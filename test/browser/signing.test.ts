import { expect } from '@jest/globals';
import type { Page, Route } from 'playwright-core';
import {
  accessibilityFaults,
  buttonNamed,
  consentAndSubmit,
  download,
  drawnPage,
  drawWave,
  inkOn,
  isInk,
  PHONE,
  sees,
  useBrowser,
} from '../support/browser.js';
import { call, field, linkIn, ok, person, sign, until } from '../support/client.js';
import { judgeWithPdfsig, judgeWithPyhanko, pdfText, renderPage, timestampsByPdfsig } from '../support/judges.js';
import { encryptedPdf, plainPdf } from '../support/pdfs.js';
import { testWith } from '../support/tools.js';

const world = useBrowser();
const test = testWith('chromium', 'pyhanko', 'pdfsig', 'pdftotext', 'pdftoppm');
const sound = { intact: true, coversRevision: true, changesAllowed: true };

/** Invites by mail, and gives each invitee's link as their message has it. */
async function mailed(files: object[], invitees: { email: string }[]) {
  const { api } = world;
  const dossier = await api.create({ files, invitees });
  await api.invite(dossier, { channel: 'email' });
  return { dossier, linkOf: async ({ email }: { email: string }) => linkIn((await api.mail(email))[0]) };
}

test('at a desktop, by keyboard alone, after another signer', async () => {
  const file = await world.api.upload(await plainPdf({ pages: 2 }));
  const first = person('Bo Sample', { position: 1, fields: [field('signature', file.id, { y: 200 })] });
  const fields = [
    field('signature', file.id, { range: '2' }),
    field('signatureDate', file.id, { range: '2', x: 300, height: 20 }),
    field('text', file.id, { range: '2', y: 500, height: 20 }, { label: 'Job title' }),
    field('text', file.id, { range: '2', x: 300, y: 500, height: 20 }, { label: 'Phone', required: false }),
    field('initials', file.id, { range: 'all', x: 500, y: 100, width: 50, height: 30 }),
  ];
  const ada = person('Ada Example', { position: 2, fields });
  const { dossier, linkOf } = await mailed([file], [first, ada]);
  await ok(sign(await linkOf(first)));
  const link = await linkOf(ada);
  const { today } = await ok(call('GET', `${link}/dossier`));

  const page = await world.open(link);
  expect(await inkOn(drawnPage(page))).toBeGreaterThan(200);
  await world.api.when(dossier, 'the view', (now) => now.invitees[1].progress === 'viewed');
  expect(await accessibilityFaults(page)).toEqual([]);

  const { keyboard } = page;
  const enterOn = async (name: string) => {
    await page
      .getByRole('button', { name })
      .or(page.getByRole('textbox', { name }))
      .and(page.locator(':focus'))
      .waitFor();
    await keyboard.press('Enter');
  };
  await keyboard.press('Tab');
  await keyboard.press('Enter');
  await enterOn('Start');
  await enterOn('Initials, required, page 1');
  expect(await accessibilityFaults(page)).toEqual([]);
  await enterOn('Your initials');
  await enterOn('Next field');
  await keyboard.type('Director');
  await enterOn('Job title');
  await enterOn('Next field');
  await enterOn('Signature, required, page 2');
  await keyboard.type(' Jr');
  await enterOn('Your full name');
  await enterOn('Finish');
  await keyboard.press('Enter');
  await page.getByText('Tick the box to continue.').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await keyboard.press('Space');
  await keyboard.press('Enter');

  await sees(page, 'Signed and complete');
  expect(await accessibilityFaults(page)).toEqual([]);
  const signed = await download(page);
  expect(await judgeWithPyhanko(signed)).toMatchObject([
    { ...sound, signerName: 'Bo Sample' },
    { ...sound, signerName: 'Ada Example' },
  ]);
  const text = await pdfText(signed, { page: 2 });
  for (const value of ['Ada Example Jr', 'Director', 'AE', today]) expect(text).toContain(value);
});

test('on a phone, 140 pages are drawn only near the screen, and strokes survive turning it', async () => {
  const file = await world.api.upload(await plainPdf({ pages: 140 }));
  const fields = [
    field('text', file.id, { range: '140', y: 500, height: 20 }, { label: 'Town' }),
    field('signature', file.id, { range: '140' }),
  ];
  const ada = person('Ada Example', { fields });
  const { linkOf } = await mailed([file], [ada]);
  const page = await world.open(await linkOf(ada), PHONE);
  const drawn = page.locator('.page canvas');
  await drawnPage(page, 1).waitFor();
  expect(await drawn.count()).toBeLessThan(6);
  expect(await accessibilityFaults(page)).toEqual([]);

  await buttonNamed(page, 'Start').tap();
  await drawnPage(page, 140).waitFor();
  expect(await drawnPage(page, 1).count()).toBe(0);
  expect(await drawn.count()).toBeLessThan(6);
  await buttonNamed(page, 'Fill in').tap();
  await page.getByRole('textbox', { name: 'Town' }).fill('Springfield');
  await buttonNamed(page, 'Save').tap();
  await buttonNamed(page, 'Next field').tap();
  await buttonNamed(page, 'Add signature').tap();
  await buttonNamed(page, 'Use this signature').tap();
  await page.getByText('Draw something first').waitFor();

  const pad = page.getByRole('img', { name: 'Drawing area' });
  const turn = async (width: number, height: number) => {
    const before = await pad.getAttribute('width');
    await page.setViewportSize({ width, height });
    await until('the pad to be resized', async () => (await pad.getAttribute('width')) !== before);
  };
  await drawWave(page, 0.1, 0.6);
  const firstStroke = await inkOn(pad);
  expect(firstStroke).toBeGreaterThan(500);
  await turn(740, 390);
  expect(await inkOn(pad)).toBeGreaterThan(firstStroke * 0.9);
  // Beyond the right edge of the upright pad.
  await drawWave(page, 0.65, 0.95);
  await turn(390, 740);
  await buttonNamed(page, 'Use this signature').tap();
  await consentAndSubmit(page);

  await sees(page, 'Signed and complete');
  const signed = await download(page);
  expect(await judgeWithPdfsig(signed)).toMatchObject([{ valid: true }]);
  expect(await timestampsByPdfsig(signed)).toMatchObject([{ coversFile: true }]);
  expect(await pdfText(signed, { page: 140 })).toContain('Springfield');
  const ink = (await renderPage(signed, { page: 140 })).boundsOf(isInk)!;
  expect([ink.x >= 60, ink.x + ink.width <= 220, ink.y >= 600, ink.y + ink.height <= 650]).not.toContain(false);
  // One stroke alone is three times as wide as it is high.
  expect(ink.width / ink.height).toBeGreaterThan(6);
});

test('an encrypted file and a second one are shown, and initials are adopted once for every field', async () => {
  const { api } = world;
  const password = 'open sesame';
  const locked = await api.upload(await encryptedPdf({ user: password, text: 'Secret terms' }), { password });
  const annex = await api.upload(await plainPdf({ pages: 3, text: 'Annex terms' }), { name: 'Annex.pdf' });
  const fields = [field('initials', locked.id), ...['1', '2-3'].map((range) => field('initials', annex.id, { range }))];
  const { dossier, links } = await api.start({ files: [locked, annex], invitees: [person('Ada Example', { fields })] });

  const page = await world.open(links[0]);
  await page.getByText('Secret terms').waitFor();
  await page.getByRole('link', { name: 'Annex 3 pages' }).click();
  await page.getByText('Annex terms').first().waitFor();
  await page.getByRole('button', { name: 'Initials, required, page 3' }).click();
  expect(await page.getByRole('checkbox', { name: 'Also fill in the 2 other places' }).isChecked()).toBe(true);
  await page.getByRole('textbox').fill('AXE');
  await buttonNamed(page, 'Use these initials').click();
  await consentAndSubmit(page);

  await sees(page, 'Signed and complete');
  const [first, second] = await Promise.all([locked, annex].map(({ id }) => api.download(dossier, `&file=${id}`)));
  expect(await judgeWithPyhanko(first, { password })).toMatchObject([sound]);
  expect(await pdfText(first, { password })).toContain('AXE');
  expect((await pdfText(second)).match(/AXE/g)).toHaveLength(3);
});

test('nothing entered is lost to a failed download, a reload, a refused value or a lost answer', async () => {
  const { api } = world;
  const file = await api.upload();
  const fields = [field('text', file.id, { height: 20 }, { label: 'Town' })];
  const redirectUrl = `${world.stack.url}/healthz`;
  const { dossier, links } = await api.start({
    files: [file],
    invitees: [person('Ada Example', { fields, redirectUrl })],
  });
  const page = await world.open(links[0]);
  await page.getByRole('textbox', { name: 'Town' }).fill('Springfield');

  await page.route('**/files/*', (route) => route.abort());
  await page.reload();
  await sees(page, 'This document could not be shown');
  expect(await accessibilityFaults(page)).toEqual([]);
  await consentAndSubmit(page);
  await page.getByText('“Contract” could not be shown.').waitFor();
  await buttonNamed(page, 'Back').click();
  await page.unroute('**/files/*');
  await buttonNamed(page, 'Try again').click();
  await drawnPage(page).waitFor();

  // The page itself never sends too long a text, so it is made longer on the way.
  const lengthen = (route: Route) =>
    route.continue({ postData: route.request().postData()!.replace('Springfield', 'x'.repeat(1001)) });
  await page.route('**/sign', lengthen, { times: 1 });
  await consentAndSubmit(page);
  await page.getByText('Go back and change “Town”').waitFor();
  await buttonNamed(page, 'Back').click();
  expect(await page.locator('input:focus').inputValue()).toBe('Springfield');

  // The service records the act, and its answer never arrives.
  await page.route('**/sign', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await consentAndSubmit(page);
  await page.getByText('safe to try again').waitFor();
  await buttonNamed(page, 'Sign now').click();
  await page.waitForURL(redirectUrl);

  await api.reaches(dossier, 'completed');
  const signed = await api.download(dossier);
  expect(await judgeWithPdfsig(signed)).toMatchObject([{ valid: true }]);
  expect(await pdfText(signed)).toContain('Springfield');
});

async function startForm() {
  const { api } = world;
  const file = await api.upload();
  const at = (type: string, label: string, y: number, rest = {}, box = {}) =>
    field(type, file.id, { y, width: 220, height: 20, ...box }, { label, ...rest });
  const small = { width: 14, height: 14 };
  // Not in reading order: each box belongs to the option in its own place.
  const locations = [140, 60].map((x) => ({ range: '1', x, y: 380, ...small }));
  const fields = [
    at('label', 'Note', 140, { defaultValue: 'Offer 2031-17' }),
    at('text', 'Amount', 180, { validation: { format: 'number', max: 5000 } }),
    at(
      'text',
      'Postcode',
      180,
      { required: false, validation: { pattern: '\\d{5}', message: 'Five digits, please.' } },
      { x: 330 },
    ),
    at('text', 'Start', 220, { validation: { format: 'date', min: '2031-01-01' } }),
    at('textarea', 'Purpose', 260, {}, { height: 60 }),
    at('checkbox', 'I am a resident', 340, { required: true }, small),
    at('checkbox', 'Paper statements', 340, { defaultValue: true }, { ...small, x: 140 }),
    at('radio', 'Repayment', 380, { options: ['Yearly', 'Monthly'], locations }),
    at('dropdown', 'Currency', 420, { options: ['EUR', 'USD'] }),
    { type: 'attachment', label: 'Proof of income' },
  ];
  const consents = [{ text: 'You may check my credit.' }, { text: 'Send me offers.', required: false }];
  const { dossier, links } = await api.start({
    files: [file],
    invitees: [person('Ada Example', { fields })],
    consents,
  });
  const payslip = Buffer.from(await plainPdf({ text: 'Payslip' }));
  const attach = async (page: Page, buffer = payslip) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.keyboard.press('Space')]);
    await chooser.setFiles({ name: 'Payslip.pdf', mimeType: 'application/pdf', buffer });
    await buttonNamed(page, 'Attach').press('Enter');
  };
  async function expectRecorded(page: Page) {
    await sees(page, 'Signed and complete');
    const ids = dossier.invitees[0].fields.map(({ id }: { id: string }) => id);
    const values = await Promise.all(ids.map((id: string) => api.get(`/dossiers/${dossier.id}/fields/${id}/value`)));
    expect(values.map(({ value }) => value)).toMatchObject([
      'Offer 2031-17',
      '4500',
      null,
      '2031-03-03',
      'A roof\nand a door',
      true,
      false,
      'Monthly',
      'USD',
      { name: 'Payslip.pdf', size: payslip.length },
    ]);
    const approved = (await api.events(dossier)).find(({ type }) => type === 'invitee.approved');
    expect(approved.data.consents.map(({ given }: { given: boolean }) => given)).toEqual([true, false]);
  }
  return { link: links[0], attach, expectRecorded };
}

test('every type of field is filled in by keyboard, and a fault is shown beside its field', async () => {
  const { link, attach, expectRecorded } = await startForm();
  const page = await world.open(link);
  await drawnPage(page).waitFor();
  const { keyboard } = page;
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };
  const faults = page.getByRole('alert').filter({ hasText: /./ });
  await press('Tab', 'Enter', 'Enter');
  await keyboard.type('45000\n');
  expect(await faults.allInnerTexts()).toEqual(['Enter 5000 or less.']);
  await press('Backspace', 'Tab');
  await keyboard.type('12');
  await press('Tab');
  expect(await faults.allInnerTexts()).toEqual(['Five digits, please.']);
  expect(await accessibilityFaults(page)).toEqual([]);
  await press('Enter');
  await keyboard.type('03032030\n');
  await page.getByText('Enter January 1, 2031 or a later date.').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole('dialog').getByLabel('Start').fill('2031-03-03');
  await press('Enter', 'Enter');
  await keyboard.type('A roof\nand a door');
  await press('Tab', 'Space', 'Tab', 'Space', 'Tab', 'ArrowDown', 'Tab', 'u', 'Enter', 'Enter');
  await press('Enter');
  await attach(page);

  // The optional field with a fault is all that is left, and it holds the signing up.
  await page.getByText('Check your entries').waitFor();
  await buttonNamed(page, 'Next field').and(page.locator(':focus')).waitFor();
  await press('Enter', 'Control+a', 'Backspace', 'Enter');
  expect(await accessibilityFaults(page)).toEqual([]);
  await press('Enter', 'Enter');
  await page.getByText('Tick the box to continue.').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await press('Space', 'Tab', 'Tab', 'Space', 'Enter');
  await expectRecorded(page);
});

test('on a phone, the one button leads through every type of field', async () => {
  const { link, attach, expectRecorded } = await startForm();
  const page = await world.open(link, PHONE);
  const sheet = page.getByRole('dialog');
  const next = async (action: string) => {
    await page
      .getByRole('contentinfo')
      .getByRole('button', { name: /^(Start|Next field)$/ })
      .tap();
    await buttonNamed(page, action).tap();
  };
  const save = () => buttonNamed(page, 'Save').tap();
  for (const [name, value] of [
    ['Amount', '4500'],
    ['Start', '2031-03-03'],
    ['Purpose', 'A roof\nand a door'],
  ]) {
    await next('Fill in');
    await sheet.getByLabel(name).fill(value);
    await save();
  }
  await next('Tick the box');
  await page.getByRole('checkbox', { name: 'Paper statements' }).tap();
  await page.getByRole('radio', { name: 'Yearly' }).tap();
  await sheet.getByRole('radio', { name: 'Monthly' }).tap();
  expect(await accessibilityFaults(page)).toEqual([]);
  await save();
  await next('Choose');
  await sheet.getByRole('combobox').selectOption('USD');
  expect(await accessibilityFaults(page)).toEqual([]);
  await save();
  await next('Attach a file');
  await attach(page, Buffer.alloc(0));
  await sheet.getByText('That file is empty.').waitFor();
  await attach(page, Buffer.from('No PDF'));
  await sheet.getByText('Choose a PDF, a photo or an office document.').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await attach(page);
  await sheet.waitFor({ state: 'detached' });

  await page.reload();
  await page.getByRole('button', { name: 'Payslip.pdf' }).waitFor();
  await buttonNamed(page, 'Finish').tap();
  await sheet.getByRole('checkbox', { name: 'check my credit' }).tap();
  await sheet.getByRole('checkbox', { name: 'I have read' }).tap();
  await buttonNamed(page, 'Sign now').tap();
  await expectRecorded(page);
});
