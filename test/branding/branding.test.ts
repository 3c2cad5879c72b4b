// One process that serves and works, and a second API, both with an overlay.
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { chromium } from 'playwright-core';
import { freePort } from '../../cli/embedded/ports.js';
import { accessibilityFaults, drawnPage } from '../support/browser.js';
import { call, type Client, linkIn, newOrganization, ok, person } from '../support/client.js';
import { type Infrastructure, type Launched, startInfrastructure } from '../support/stack.js';
import { testWith, toolPath } from '../support/tools.js';
import { folderWith, png } from './folder.js';

const ICON = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const EMPTY = { logo: null, colors: { primary: null, accent: null }, texts: {}, embedOrigins: [] };
const dataUrl = (bytes: Buffer, type = 'image/png') => `data:${type};base64,${bytes.toString('base64')}`;

let service: Infrastructure;
let second: { url: string; process: Launched };
let api: Client;

beforeAll(async () => {
  const COUNTERSIGN_OVERLAY_DIR = folderWith({
    'lang/de.json': JSON.stringify({ 'mail.sign.title': 'Vom Betreiber', 'mail.sign.action': 'Los', gone: 'x' }),
    'lang/pt.json': JSON.stringify({ status: { unknown: { title: 'Link desconhecido' } } }),
    'templates/header.html': 'Example Hosting',
    'templates/footer.html': '<a href="https://example.com/privacy">Privacy</a>',
    'extra.css': ':root { --brand: #400040; } h1 { font-style: italic; }',
    'assets/icon.svg': ICON,
  });
  service = await startInfrastructure();
  await service.run('serve', { COUNTERSIGN_OVERLAY_DIR });
  const port = String(await freePort());
  const process = await service.run('api', { COUNTERSIGN_OVERLAY_DIR, COUNTERSIGN_PORT: port });
  second = { url: `http://127.0.0.1:${port}`, process };
  api = await newOrganization(service);
});
afterAll(() => service?.stop());

const put = (body: unknown) => api.request('PUT', '/branding', body);

test('a branding is stored, can be sent back as it was read, and is the same under each key', async () => {
  const stored = await ok(
    put({
      logo: dataUrl(png(), 'image/jpeg'),
      colors: { primary: '#0A5' },
      texts: { de_ch: { 'mail.sign.invite': '{organization}: {dossier}' } },
      embedOrigins: ['https://App.example.com:443/', 'https://app.example.com'],
    }),
  );
  expect(stored).toEqual({
    logo: dataUrl(png()),
    colors: { primary: '#00aa55', accent: null },
    texts: { 'de-CH': { 'mail.sign.invite': '{organization}: {dossier}' } },
    embedOrigins: ['https://app.example.com'],
  });
  const byKey = `/clients/${api.apiKey.split('.')[0]}/branding`;
  expect(await ok(api.request('PUT', byKey, await api.get(byKey)))).toEqual(stored);
  expect(await api.get('/branding/texts?locale=de-CH')).toContainEqual({
    key: 'mail.sign.invite',
    text: '{organization}: {dossier}',
    placeholders: ['dossier', 'organization', 'name'],
  });

  const stranger = await newOrganization(service);
  for (const method of ['GET', 'PUT', 'DELETE']) expect((await stranger.request(method, byKey)).status).toBe(404);
  expect(await stranger.get('/branding')).toEqual(EMPTY);
  expect(await api.get('/branding')).toEqual(stored);
  await ok(api.request('DELETE', byKey));
  expect(await api.get('/branding')).toEqual(EMPTY);
});

test('bad input is refused by name, and changes nothing', async () => {
  const before = await ok(put({ colors: { primary: '#123456' } }));
  const origins = ['*', 'https://*.example.com', 'https://a.example/x', 'https://a.example;x', 'a.example', 'ftp://a'];
  const cases: [object, RegExp][] = [
    [{ texts: { de: { 'mail.greting': 'x' } } }, /texts.de.mail.greting: .*did you mean "mail.greeting"/],
    [{ texts: { de: { 'mail.greeting': 'Hi {nom}' } } }, /\{nom\} is not a placeholder.*\{name\}/],
    [{ texts: { de: { 'page.pages.few': 'x' } } }, /page.pages.few: Is not a known key/],
    [{ texts: { en: { 'sms.code': 'Your code' } } }, /Must contain \{code\}/],
    [{ texts: { German: {} } }, /texts.German: Must be a language tag/],
    [{ texts: { de: {}, DE: {} } }, /same locale/],
    [{ colors: { primary: 'red;}' } }, /colors.primary: Must be a colour/],
    [{ logo: dataUrl(Buffer.from(ICON)) }, /logo: .*neither a PNG nor a JPEG/],
    [{ logo: dataUrl(png().subarray(0, 80)) }, /logo: .*damaged/],
    [{ logo: dataUrl(Buffer.from('ffd8ffe000', 'hex')) }, /logo: .*damaged/],
    [{ logo: dataUrl(png(2001, 2)) }, /logo: .*2001 × 2/],
    [{ logo: 'https://example.com/logo.png' }, /logo: .*not fetched/],
    ...origins.map((origin): [object, RegExp] => [{ embedOrigins: [origin] }, /embedOrigins\[0\]: .*exact origin/]),
  ];
  for (const [body, detail] of cases) {
    expect((await put(body)).body).toMatchObject({ status: 400, detail: expect.stringMatching(detail) });
  }
  expect((await put({ logo: dataUrl(Buffer.alloc(300_000)) })).body.code).toBe('file_too_large');
  expect(await api.get('/branding')).toEqual(before);
});

test('each change shows at once in another process and in mail, over the overlay', async () => {
  for (const [round, origin] of ['https://one.example', 'https://two.example'].entries()) {
    const texts = { de: { 'mail.sign.action': `Weiter ${round}`, 'page.securedBy': `<Sicher ${round}>` } };
    await ok(put({ logo: dataUrl(png(100 + round)), texts, embedOrigins: [origin] }));
    const invitee = person('Ada Quill', { locale: 'de-DE' });
    await api.invite(await api.create({ invitees: [invitee] }), { channel: 'email' });
    const [mail] = await api.mail(invitee.email);
    expect(mail!.subject).toBe('Bitte unterschreiben: Lease');
    expect(mail!.html).toMatch(new RegExp(`<img [^]*Vom Betreiber[^]*>Weiter ${round}<`));

    const page = await call('GET', linkIn(mail!).replace(service.url, second.url));
    const html = String(page.bytes);
    expect(page.headers.get('Content-Security-Policy')).toMatch(new RegExp(`frame-ancestors ${origin}$`));
    expect(html).toMatch(new RegExp(`<html lang="de-DE">[^]*&#60;Sicher ${round}&#62;`));
    const css = String(await ok(call('GET', second.url + /\/brand\/[\w-]+\/style.css/.exec(html)![0])));
    const logo = await ok(call('GET', second.url + /url\("(.+?)"\)/.exec(css)![1]));
    expect(png(100 + round).equals(logo)).toBe(true);
  }
  const { links } = await (await newOrganization(service)).start({ invitees: [person('Bo Example')] });
  expect((await call('GET', links[0])).headers.get('Content-Security-Policy')).toMatch(/frame-ancestors 'none'$/);
});

test('the overlay adds a language, replaces an image, and warns of a key that is gone', async () => {
  const unknown = async (languages: string) =>
    String((await call('GET', `${second.url}/s/nothing`, undefined, { 'Accept-Language': languages })).bytes);
  expect(await unknown('ja, de;q=0.5, pt-BR;q=0.8')).toMatch(/lang="pt-BR"[^]*Link desconhecido[^]*Part of it/);
  expect(await unknown('ja, sv;q=0.1')).toContain('Elektronisk signering');
  expect(await unknown('*')).toContain('lang="en-GB"');
  expect(String(await ok(call('GET', `${second.url}/assets/icon.svg`)))).toBe(ICON);
  expect(second.process.output()).toMatch(/lang\/de.json: \\?"gone\\?" is not used/);
});

testWith('chromium')('a page in a pale colour, with a JPEG logo, a header and a footer, is readable', async () => {
  const browser = await chromium.launch({ executablePath: toolPath('chromium') });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const jpeg = await page.screenshot({ type: 'jpeg', clip: { x: 0, y: 0, width: 300, height: 100 } });
    expect((await put({ logo: dataUrl(jpeg.subarray(0, -20)) })).body.code).toBe('image_invalid');
    await ok(put({ logo: jpeg.toString('base64'), colors: { primary: '#ffe600' } }));
    const { links } = await api.start({ invitees: [person('Ada Quill')] });
    const [logo] = await Promise.all([page.waitForResponse(/\/logo$/), page.goto(links[0])]);
    expect(logo.headers()['content-type']).toBe('image/jpeg');
    await drawnPage(page).waitFor();

    const styleOf = (selector: string, name: string) =>
      page
        .locator(selector)
        .first()
        .evaluate((element, property) => getComputedStyle(element).getPropertyValue(property), name);
    expect(await styleOf('.masthead', 'background-color')).toBe('rgb(255, 230, 0)');
    expect(await styleOf('h1', 'font-style')).toBe('italic');
    expect(await page.locator('.site-header').boundingBox()).toMatchObject({ y: 0, height: 40 });
    expect(await page.locator('.masthead').boundingBox()).toMatchObject({ y: 40 });
    expect(await page.locator('.site-footer').boundingBox()).toMatchObject({ y: 760, height: 40 });
    expect(await accessibilityFaults(page)).toEqual([]);
  } finally {
    await browser.close();
  }
});
