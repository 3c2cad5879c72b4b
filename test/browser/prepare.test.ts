import { expect } from '@jest/globals';
import { degrees, PDFDocument } from 'pdf-lib';
import pg from 'pg';
import type { Page } from 'playwright-core';
import { accessibilityFaults, buttonNamed, drawnPage, isInk, PHONE, sees, useBrowser } from '../support/browser.js';
import { call, field, ok, person, sign } from '../support/client.js';
import { judgeWithPyhanko, pdfText, renderPage } from '../support/judges.js';
import { plainPdf } from '../support/pdfs.js';
import { testWith } from '../support/tools.js';

const world = useBrowser();
const test = testWith('chromium', 'pyhanko', 'pdftotext', 'pdftoppm');

type Point = { x: number; y: number };

const draft = (body: object) => world.api.create({ prepare: true, invitees: [person('Ada Example')], ...body });
const fieldsOf = async (dossier: any, invitee = 0) =>
  (await world.api.get(`/dossiers/${dossier.id}`)).invitees[invitee].fields;
const focusOn = (page: Page, name: string) => buttonNamed(page, name).and(page.locator(':focus')).waitFor();

async function changed(bytes: Uint8Array, change: (document: PDFDocument) => void) {
  const document = await PDFDocument.load(bytes);
  change(document);
  return document.save();
}

async function save(page: Page) {
  await buttonNamed(page, 'Save fields').click();
  await buttonNamed(page, 'Save and finish').click();
}

async function middleOf(page: Page, name: string) {
  const { x, y, width, height } = (await buttonNamed(page, name).boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** Scrolls a point of a page into sight, and gives where any point of that page then is on the screen. */
async function aimAt(page: Page, number: number, pageWidth: number, sight: Point) {
  const sheet = page.getByRole('group', { name: `Contract, page ${number} of` });
  const onScreen = async ({ x, y }: Point) => {
    const box = (await sheet.boundingBox())!;
    return { x: box.x + (x * box.width) / pageWidth, y: box.y + (y * box.width) / pageWidth };
  };
  await page.locator('#desk').evaluate(
    (desk, { x, y }) => {
      const { left, top, width, height } = desk.getBoundingClientRect();
      desk.scrollBy(x - left - width / 2, y - top - height / 2);
    },
    await onScreen(sight),
  );
  await sheet.locator('canvas').waitFor();
  return onScreen;
}

async function drag(page: Page, pointer: 'mouse' | 'pen' | 'touch', from: Point, to: Point) {
  const input = await page.context().newCDPSession(page);
  // Straight down first, as a finger leaves a row that scrolls sideways.
  const path = [from, { x: from.x, y: from.y + 30 }, { x: (from.x + to.x) / 2, y: to.y }, to, to];
  for (const [step, point] of path.entries()) {
    const phase = step === 0 ? 0 : step === path.length - 1 ? 2 : 1;
    if (pointer === 'touch') {
      const type = (['touchStart', 'touchMove', 'touchEnd'] as const)[phase];
      await input.send('Input.dispatchTouchEvent', { type, touchPoints: phase === 2 ? [] : [point] });
    } else {
      const type = (['mousePressed', 'mouseMoved', 'mouseReleased'] as const)[phase];
      const held = { button: 'left', buttons: phase === 2 ? 0 : 1, clickCount: 1 } as const;
      await input.send('Input.dispatchMouseEvent', { type, ...point, ...held, pointerType: pointer });
    }
  }
}

test('the same box drawn at 100% and 200% has the same coordinates, and is signed there, also on a turned page', async () => {
  const { api } = world;
  const pdf = await changed(await plainPdf({ pages: 2 }), (document) => document.getPage(1).setRotation(degrees(90)));
  const dossier = await draft({
    files: [await api.upload(pdf)],
    invitees: [person('Ada Example'), person('Bo Sample')],
  });
  const early = await api.request('POST', `/dossiers/${dossier.id}/invites`, [{ inviteeId: dossier.invitees[0].id }]);
  expect([early.status, early.body.code]).toEqual([409, 'not_prepared']);

  const page = await world.open(dossier.prepareUrl);
  const drawOnBoth = async (pointer: 'mouse' | 'pen') => {
    for (const [index, pageWidth] of [595, 842].entries()) {
      const at = await aimAt(page, index + 1, pageWidth, { x: 300, y: 300 });
      await drag(page, pointer, await middleOf(page, 'Signature'), await at({ x: 280, y: 285 }));
      await drag(page, pointer, await at({ x: 360, y: 310 }), await at({ x: 400, y: 330 }));
      await drag(page, pointer, await at({ x: 300, y: 300 }), await at({ x: 290, y: 320 }));
      expect(await page.getByRole('spinbutton', { name: 'Left' }).inputValue()).toBe('190');
    }
  };
  await drawOnBoth('mouse');
  for (let step = 0; step < 3; step++) await buttonNamed(page, 'Zoom in').click();
  await buttonNamed(page, '200%, reset the zoom').waitFor();
  await page.getByRole('radio', { name: 'Bo Sample' }).check();
  await drawOnBoth('pen');
  expect(await accessibilityFaults(page)).toEqual([]);
  await save(page);
  await sees(page, 'The fields are saved');
  expect(await accessibilityFaults(page)).toEqual([]);

  const box = { x: 190, y: 280, width: 200, height: 70 };
  const placed = ['1', '2'].map((range) => ({ type: 'signature', locations: [{ range, ...box }] }));
  expect(await fieldsOf(dossier, 0)).toMatchObject(placed);
  expect(await fieldsOf(dossier, 1)).toMatchObject(placed);

  for (const { inviteUri } of await api.invite(dossier)) await ok(sign(inviteUri));
  await api.reaches(dossier, 'completed');
  const signed = await api.download(dossier);
  expect(await judgeWithPyhanko(signed)).toMatchObject([0, 1].map(() => ({ intact: true, changesAllowed: true })));
  for (const number of [1, 2]) {
    const ink = (await renderPage(signed, { page: number })).boundsOf(isInk)!;
    const margins = [ink.x - box.x, ink.y - box.y, 390 - ink.x - ink.width, 350 - ink.y - ink.height];
    expect(Math.min(...margins)).toBeGreaterThanOrEqual(0);
    expect(ink.width).toBeGreaterThan(2 * ink.height);
  }
});

test('by keyboard alone, through a reload and a refusal', async () => {
  const { api } = world;
  const invitees = [person('Ada Example'), person('Cy Reader', { readOnly: true }), person('Bo Sample')];
  const dossier = await draft({ files: [await api.upload(await plainPdf({ pages: 3 }))], invitees });
  const page = await world.open(dossier.prepareUrl);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (name: string) => {
    const focused = buttonNamed(page, name).and(page.locator(':focus'));
    for (let tabs = 0; tabs < 50 && (await focused.count()) === 0; tabs++) await press('Tab');
    await focusOn(page, name);
  };
  const fillIn = async (...texts: string[]) => {
    for (const text of texts) {
      await press('ControlOrMeta+a');
      await page.keyboard.type(text);
      await press('Tab');
    }
  };
  await drawnPage(page).waitFor();

  // The arrow passes over the reviewer.
  await press('Tab', 'ArrowDown', 'Tab', 'Tab', 'Enter');
  await focusOn(page, 'Initials for Bo Sample, page 1');
  await press('Enter');
  await tabTo('Repeat on every page');
  await press('Tab');
  await fillIn('500', '700');
  await press('Escape', 'Shift+ArrowRight', 'ArrowUp', 'Alt+ArrowDown', 'Enter');
  await tabTo('Repeat on every page');
  await press('Enter', 'Escape');
  await tabTo('Text');
  await press('Enter', 'Enter');
  await fillIn('Job title');
  await press('Tab');
  await fillIn('Director');
  await press('Tab');
  await fillIn('3');
  await press('Escape', 'ControlOrMeta+d', 'Delete', 'ControlOrMeta+z');
  const titles = buttonNamed(page, /^Job title for Bo Sample, page 1/);
  expect(await titles.count()).toBe(2);
  await press('ControlOrMeta+Shift+z');

  await page.reload();
  await titles.waitFor();
  await tabTo('Save fields');
  await press('Enter');
  expect(await page.getByRole('dialog').getByText('has no signature field').count()).toBe(2);
  expect(await accessibilityFaults(page)).toEqual([]);
  await press('Enter');
  await page.getByRole('textbox', { name: 'Default value' }).and(page.locator(':focus[aria-invalid]')).waitFor();
  expect(await titles.getAttribute('aria-label')).toMatch(/Not accepted: ./);
  expect(await accessibilityFaults(page)).toEqual([]);
  await fillIn('CEO');
  await tabTo('Save fields');
  await press('Enter', 'Enter');
  await sees(page, 'The fields are saved');

  expect(await fieldsOf(dossier, 2)).toMatchObject([
    { type: 'initials', locations: ['1', '2', '3'].map((range) => ({ range, x: 510, y: 699, width: 60, height: 31 })) },
    { type: 'text', label: 'Job title', defaultValue: 'CEO', maxLength: 3 },
  ]);
  for (const { inviteUri } of await api.invite(dossier)) await ok(sign(inviteUri));
  await api.reaches(dossier, 'completed');
  expect(await pdfText(await api.download(dossier), { page: 1 })).toContain('CEO');
});

test("by touch, every type joins the caller's fields, and a save whose answer is lost can be sent again", async () => {
  const { api } = world;
  const lease = await api.upload(await plainPdf({ text: 'Sign at {here}' }));
  const withField = await changed(await plainPdf(), (document) =>
    document.getForm().createTextField('tenant').addToPage(document.getPage(0), { x: 60, y: 600 }),
  );
  const form = await api.upload(withField, { name: 'Form.pdf' });
  const validation = { pattern: '[A-Z]{2}\\d+', message: 'Two capitals, then digits.' };
  const fields = [
    { type: 'signature', file: lease.id, tag: '{here}' },
    { type: 'text', file: form.id, name: 'tenant' },
    field('text', form.id, { unit: 'mm', x: 20, y: 20, width: 50, height: 8 }, { validation }),
    { type: 'attachment', label: 'Passport' },
  ];
  const prepareReturnUrl = `${world.stack.url}/healthz?prepared`;
  const dossier = await draft({
    files: [lease, form],
    invitees: [person('Ada Example', { fields })],
    prepareReturnUrl,
  });

  const page = await world.open(dossier.prepareUrl, PHONE);
  const at = await aimAt(page, 1, 595, { x: 300, y: 0 });
  await drag(page, 'touch', await middleOf(page, 'Initials'), await at({ x: 430, y: 215 }));
  await drag(page, 'touch', await at({ x: 430, y: 215 }), await at({ x: 130, y: 315 }));
  const types = ['Date signed', 'Long text', 'Fixed text', 'Checkbox', 'Dropdown', 'Attachment', 'Radio group'];
  for (const type of types) await buttonNamed(page, type).tap();
  await buttonNamed(page, 'Settings').tap();
  await buttonNamed(page, 'Add an option').tap();
  await page.getByRole('textbox', { name: 'Option 3' }).fill('Weekly');
  await page.getByRole('combobox', { name: 'Default value' }).selectOption('Weekly');
  expect(await accessibilityFaults(page)).toEqual([]);

  const newcomer = person('Bo Sample', { fields: [field('signature', lease.id)] });
  await ok(api.request('POST', `/dossiers/${dossier.id}/invitees`, newcomer));
  await page.route('**/fields', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await save(page);
  await page.getByText('it is safe to try again').waitFor();
  await buttonNamed(page, 'Save and finish').tap();
  await page.waitForURL(prepareReturnUrl);

  const saved = await fieldsOf(dossier);
  expect(saved.slice(0, 4)).toEqual(dossier.invitees[0].fields);
  expect(saved.slice(4)).toMatchObject([
    { type: 'initials', file: lease.id, locations: [{ x: 100, y: 300 }] },
    ...['signatureDate', 'textarea', 'label', 'checkbox', 'dropdown', 'attachment'].map((type) => ({ type })),
    { type: 'radio', options: ['Option 1', 'Option 2', 'Weekly'], defaultValue: 'Weekly', locations: [{}, {}, {}] },
  ]);
  expect(await fieldsOf(dossier, 1)).toHaveLength(1);
  expect((await api.events(dossier)).filter(({ type }) => type === 'dossier.prepared')).toHaveLength(1);
});

test('a link that is used, replaced, cancelled or expired shows no document', async () => {
  const { api, stack } = world;
  const file = await api.upload();
  const body = { name: 'Secret merger', files: [file], invitees: [person('Ada Example')], prepare: true };
  const [used, replaced, cancelled, expired] = await Promise.all([0, 1, 2, 3].map(() => draft(body)));
  const saveOn = ({ prepareUrl, invitees: [{ id }] }: any, y: number) =>
    call('POST', `${prepareUrl}/fields`, { invitees: [{ id, fields: [field('signature', file.id, { y })] }] });
  expect((await call('GET', `${used.prepareUrl}/files/${(await api.upload()).id}`)).status).toBe(404);
  const twice = await Promise.all([saveOn(used, 100), saveOn(used, 100)]);
  expect(twice.map((answer) => answer.body.status)).toEqual(['done', 'done']);
  await ok(api.request('PUT', `/dossiers/${replaced.id}`, body));
  await ok(api.request('DELETE', `/dossiers/${cancelled.id}`));

  // The hour passes while the page is open.
  const page = await world.open(expired.prepareUrl);
  await drawnPage(page).waitFor();
  const database = new pg.Client(stack.databaseUrl);
  await database.connect();
  const ended = `jsonb_set(snapshot::jsonb, '{preparation,expiresAt}', snapshot::jsonb->'createdAt')`;
  await database
    .query(`UPDATE "Dossier" SET snapshot = ${ended}::json WHERE id = $1`, [expired.id])
    .finally(() => database.end());
  await save(page);
  await sees(page, 'This link has expired');
  expect(await accessibilityFaults(page)).toEqual([]);

  for (const [dossier, title, code] of [
    [used, 'The fields are saved', 'wrong_state'],
    [replaced, 'This link is no longer in use', 'link_revoked'],
    [cancelled, 'This link is no longer in use', 'link_revoked'],
    [expired, 'This link has expired', 'link_expired'],
  ]) {
    const [html, view, pdf] = await Promise.all(
      ['', '/dossier', `/files/${file.id}`].map((path) => call('GET', dossier.prepareUrl + path)),
    );
    expect(String(html.bytes)).toContain(title);
    expect(String(html.bytes) + String(view.bytes)).not.toMatch(new RegExp(`Secret|Ada|${file.id}`));
    expect([pdf.body.code, (await saveOn(dossier, 200)).body.code]).toEqual([code, code]);
  }
  expect((await call('GET', used.prepareUrl.replace('/p/', '/s/'))).status).toBe(404);
});
