// Consent records on the real service: in Chromium, and by JSON.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test } from '@jest/globals';
import { sha256 } from '../../domain/sha256.js';
import { accessibilityFaults, buttonNamed, download, PHONE, sees, useBrowser } from '../support/browser.js';
import { call, clientFor, newOrganization, ok, person, sign, until } from '../support/client.js';
import { judgeWithPyhanko, pdfText, runTool } from '../support/judges.js';
import { countersign, removeFolder, temporaryFolder } from '../support/stack.js';
import { testWith } from '../support/tools.js';

const world = useBrowser();
const folder = temporaryFolder();
afterAll(() => removeFolder(folder));

async function startSite() {
  const seen = { connections: 0, requests: [] };
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      seen.requests.push({ url: request.url, referer: request.headers.referer, body });
      response.setHeader('Content-Type', 'text/html').end('<link rel="icon" href="data:,"><h1>Welcome back</h1>');
    });
  }).on('connection', () => seen.connections++);
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return Object.assign(seen, { url: `http://127.0.0.1:${server.address().port}` });
}

const create = (body: object) =>
  ok(world.api.request('POST', '/consents', { name: 'Account terms', signer: person('Ada Quill'), ...body }));
const reaches = ({ id }, state: string) =>
  until(state, () => world.api.get(`/consents/${id}`).then((now) => now.state === state && now));
const typesOf = async ({ id }) => (await world.api.get(`/consents/${id}/events`)).map(({ type }) => type.split('.')[1]);

const unruly = (site: string) => `<!doctype html><html><head>
  <base href="${site}/base/"><meta http-equiv="refresh" content="0;url=${site}/refresh">
  <link rel="stylesheet" href="${site}/link.css"><link rel="preconnect" href="${site}">
  <style>@import "${site}/import.css"; h1 { background: url(${site}/background.png) }
    p { background-image: image-set("${site}/set.png" 1x) }
    @keyframes fade { to { opacity: 0 } } #fee { animation: fade 1ms forwards }</style>
  <script src="${site}/script.js"></script></head>
  <body onload="fee.textContent = 'changed'"><h1>Terms of the account</h1><p id="fee">The fee is €10 a month.</p>
  <script>
    fee.textContent = 'changed';
    parent.postMessage({ type: 'values', values: { accept: true, city: 'Forged' } }, '*');
    fetch('${site}/token?' + document.referrer + parent.location);
    parent.document.getElementById('agree').click();
    top.location = '${site}/top';
  </script>
  <img alt="" src="${site}/image.png" onerror="fee.remove()"><iframe src="${site}/frame"></iframe>
  <svg onload="fee.remove()"><image href="${site}/svg.png"/></svg><object data="${site}/object"></object>
  <a href="${site}/link" target="_top" ping="${site}/ping">Read more</a>
  <form action="${site}/form" name="querySelectorAll"><input type="hidden" name="version" value="3">
    <p><label>City <input name="city" required></label></p>
    <p><label><input type="radio" name="plan" value="basic" checked> Basic</label>
      <label><input type="radio" name="plan" value="gold"> Gold</label></p>
    <p><label><input type="checkbox" name="accept" required> I accept the fee</label></p>
    <button id="agree">Send it</button></form>`;

testWith(
  'chromium',
  'pyhanko',
  'qpdf',
  'pdftotext',
)('a signer agrees on a phone to HTML that tries to get out, and the record holds what they saw', async () => {
  const [outside, shop] = [await startSite(), await startSite()];
  const html = unruly(outside.url);
  const consent = await create({ html, redirectUrl: `${shop.url}/back?order=a%20b` });
  expect(consent.state).toBe('pending');
  for (const what of ['Redirects', 'Linked', 'CSS loads', 'animations', 'Scripts', 'Images', 'Frames', 'Buttons']) {
    expect(consent.notShown.join()).toContain(what);
  }

  const page = await world.open(consent.url, PHONE);
  const frame = await (await page.locator('iframe').elementHandle()).contentFrame();
  await frame.getByText('Read more').click();
  await frame.getByLabel('City').fill('Delft');
  await frame.getByLabel('City').press('Enter');
  await frame.getByLabel('Gold').check();
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.viewport.width);
  await buttonNamed(page, 'I agree').click();
  await page.getByRole('alert').getByText('missing').waitFor();

  // The sandbox holds by itself, in the frame and outside it, for a script that did get to run.
  const direct = await page.context().newPage();
  const served = await (await direct.goto(frame.url())).body();
  for (const place of [frame, direct]) {
    const facts = await place
      .evaluate(async (site) => {
        const attempts = [() => document.cookie, () => localStorage, () => fetch(`${site}/fetch`)];
        const outcomes = await Promise.allSettled(attempts.map((attempt) => Promise.resolve().then(attempt)));
        const fee = document.getElementById('fee');
        return [origin, ...outcomes.map(({ status }) => status), fee.textContent, getComputedStyle(fee).opacity];
      }, outside.url)
      .catch(String);
    expect(facts).toEqual(['null', 'rejected', 'rejected', 'rejected', 'The fee is €10 a month.', '1']);
  }
  await direct.close();
  await expect(frame.evaluate('parent.document')).rejects.toThrow(/SecurityError/);
  await expect(frame.evaluate(`top.location = '${outside.url}/top'`)).rejects.toThrow(/SecurityError/);
  await frame.evaluate(`parent.postMessage({ type: 'values', values: { accept: true, city: 'Forged' } }, '*')`);
  const known = await frame.evaluate('document.URL + document.referrer + document.documentElement.outerHTML');
  expect(known).not.toContain(consent.url.split('/').at(-1));
  expect((await sign(frame.url().replace('/shown/', '/consent/'))).status).toBe(404);
  expect(await until('the view', async () => (await typesOf(consent))[1])).toBe('viewed');
  expect(await typesOf(consent)).toEqual(['created', 'viewed']);

  await frame.getByLabel('I accept the fee').check();
  await buttonNamed(page, 'I agree').click();
  await sees(page, 'Welcome back');
  expect(shop.requests).toEqual([{ url: `/back?order=a%20b&consentId=${consent.id}`, body: '' }]);
  expect(outside).toMatchObject({ connections: 0, requests: [] });
  const blocked = /Content.Security.Policy|set\.png|back\?order/;
  expect(world.takeFaults().filter((fault) => !blocked.test(fault))).toEqual([]);

  await page.goto(consent.url);
  await sees(page, 'Thank you, you have agreed');
  const pdf = await download(page);
  const done = await reaches(consent, 'completed');
  const values = { version: '3', city: 'Delft', plan: 'gold', accept: true };
  const answer = { ip: '127.0.0.1', userAgent: await page.evaluate('navigator.userAgent') };
  expect(done).toMatchObject({ values, answer, recordHash: sha256(pdf), shownHash: sha256(served) });

  const attached = async (name) => (await runTool('qpdf', [`--show-attachment=${name}`, pdf])).stdout;
  expect(await attached('shown.html')).toEqual(served);
  expect(String(await attached('source.html'))).toBe(html);
  expect(JSON.parse(await attached('submitted.json')).values).toEqual(values);
  const events = await world.api.get(`/consents/${consent.id}/events`);
  expect(JSON.parse(await attached('consent.json'))).toMatchObject({ answer, events: events.slice(0, 3) });
  expect(await pdfText(pdf)).toMatch(/Ada Quill[^]*Delft[^]*Gold \(gold\)[^]*beforehand[^]*The fee is €10 a month/);

  const rootPem = String(await ok(call('GET', `${world.stack.url}/pki/root.pem`)));
  expect(await judgeWithPyhanko(pdf, { rootPem, longTermDays: 3650 })).toMatchObject([
    { intact: true, trusted: true, changesAllowed: true, longTerm: 'holds', signerName: 'Example Bank' },
  ]);
  writeFileSync(join(folder, 'record.pdf'), pdf);
  writeFileSync(join(folder, 'root.pem'), rootPem);
  const verify = countersign(['verify', 'record.pdf', '--trust', 'root.pem', '--offline', '--json'], { cwd: folder });
  await verify.exited;
  expect(JSON.parse(verify.output())).toMatchObject({ valid: true, signatures: [{ level: 'LTA' }] });
  await page.goto(`${world.stack.url}/verify?hash=${sha256(pdf)}`);
  await sees(page, 'This is the consent record, unchanged');

  const other = await create({ payload: { amount: '12.50' }, cancelUrl: `${shop.url}/no`, locale: 'nl' });
  await page.goto(other.url);
  await page.frameLocator('iframe').getByRole('row', { name: 'amount 12.50' }).waitFor();
  await buttonNamed(page, 'Weigeren').click();
  await buttonNamed(page, 'Ja, weigeren').click();
  await page.waitForURL(`${shop.url}/no?consentId=${other.id}`);
  expect(world.takeFaults()).toEqual([`Asked for ${page.url()}`]);
});

test('answers by JSON give one record, which its own organization alone can read', async () => {
  const { api, stack } = world;
  const hook = await startSite();
  const webhook = await ok(api.request('POST', '/webhooks', { url: hook.url, events: ['consent.completed'] }));
  const html = 'Terms <input name="city" required>';
  const consent = await create({ html, reference: 'A-1', metadata: { form: 'signup' } });
  const path = `/consents/${consent.id}`;
  const reader = clientFor(stack, (await ok(api.request('POST', '/clients', { role: 'reader' }))).apiKey);
  const read = [await reader.get(path), ...(await reader.get('/consents?reference=A-1')).consents];
  expect(read.map(({ url }) => url)).toEqual([null, null]);
  expect((await sign(consent.url)).body).toMatchObject({ status: 400, errors: [{ path: 'values.city' }] });
  expect((await api.request('GET', `${path}/download`)).status).toBe(409);

  const cities = ['Delft', 'Delft', 'Gouda', 'Gouda'];
  const answers = await Promise.all(cities.map((city) => sign(consent.url, { city })));
  const pdf = await until('the record', async () => {
    const { status, bytes } = await api.request('GET', `${path}/download`);
    return status === 200 && bytes;
  });
  const { values, verificationCode, recordHash } = await api.get(path);
  expect(answers.map(({ status }) => status)).toEqual(cities.map((city) => (city === values.city ? 200 : 409)));
  expect((await sign(consent.url, values)).body.state).toBe('completed');
  expect((await call('POST', `${consent.url}/decline`, {})).status).toBe(409);
  expect((await api.request('DELETE', path)).status).toBe(409);
  expect([await typesOf(consent), recordHash]).toEqual([['created', 'given', 'completed'], sha256(pdf)]);
  const found = await ok(call('GET', `${stack.url}/verify/record?code=${verificationCode}`));
  expect(found).toMatchObject({ match: 'consentCode', signer: 'Ada Quill', recordHash });
  const { body } = await until('the webhook', async () => hook.requests.find((one) => one.body.includes(consent.id)));
  expect(JSON.parse(body).data).toMatchObject({ consentId: consent.id, reference: 'A-1', recordHash });
  await ok(api.request('DELETE', `/webhooks/${webhook.id}`));

  const source = await api.request('GET', `${path}/download?type=source`);
  expect([String(source.bytes), source.headers.get('Content-Security-Policy')]).toEqual([
    html,
    "sandbox; default-src 'none'",
  ]);
  const stranger = await newOrganization(stack);
  for (const [method, rest] of [
    ['GET', ''],
    ['DELETE', ''],
    ['GET', '/events'],
    ['GET', '/download'],
  ]) {
    expect((await stranger.request(method, path + rest)).status).toBe(404);
  }
  expect((await stranger.get('/consents')).consents).toEqual([]);
  for (const query of ['reference=A-1&state=completed', 'metadata[form]=signup', `email=${consent.signer.email}`]) {
    expect((await api.get(`/consents?${query}`)).consents).toMatchObject([{ id: consent.id }]);
  }
});

test('a request that expired or was cancelled shows nothing and takes no answer', async () => {
  const { api } = world;
  const brief = await create({ payload: [1], reference: 'B', expiresIn: 1 });
  const cancelled = await create({ payload: { optIn: null }, reference: 'B' });
  const { shownUrl } = await ok(call('GET', `${cancelled.url}/consent`));
  await ok(api.request('DELETE', `/consents/${cancelled.id}`));
  await until('the expiry', async () => (await typesOf(brief)).includes('expired'));
  for (const url of [brief.url, cancelled.url, shownUrl]) expect((await call('GET', url)).status).toBe(410);
  expect([(await sign(brief.url)).body.code, (await sign(cancelled.url)).body.code]).toEqual([
    'link_expired',
    'link_revoked',
  ]);

  const first = await api.get('/consents?reference=B&limit=1');
  const second = await api.get(`/consents?reference=B&limit=1&cursor=${first.nextCursor}`);
  expect([...first.consents, ...second.consents, second.nextCursor]).toMatchObject([
    { state: 'cancelled' },
    { state: 'expired' },
    null,
  ]);
  const both = await api.request('POST', '/consents', {
    name: 'Both',
    html: 'a',
    payload: [1],
    signer: { name: 'Ada' },
  });
  expect(both.body).toMatchObject({ status: 400, detail: 'Send either html or payload.' });
  const post = (content: string, headers?) =>
    api.request('POST', '/consents', `{"name": "Bad", "signer": {"name": "Ada"}, ${content}}`, headers);
  expect((await post('"html": "<script>render()</script>"')).body).toMatchObject({
    status: 400,
    errors: [{ path: 'html' }],
  });
  const deep = `"payload": ${'['.repeat(50_000)}${']'.repeat(50_000)}`;
  expect([(await post(deep)).status, (await post(deep, { 'Idempotency-Key': 'deep' })).status]).toEqual([400, 400]);
});
