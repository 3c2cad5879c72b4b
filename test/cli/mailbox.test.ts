import { once } from 'node:events';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import express from 'express';
import { createTransport } from 'nodemailer';
import { chromium } from 'playwright-core';
import { addressGuard } from '../../backends/http/addresses.js';
import { createHttpClient } from '../../backends/http/client.js';
import { createGatewaySender, type GatewaySettings } from '../../backends/sms/gateway.js';
import { mailboxRoutes } from '../../cli/mailbox/routes.js';
import { startMailbox } from '../../cli/mailbox/server.js';
import { gatewayVariables, REFUSED_NUMBER } from '../../cli/mailbox/sms-gateway.js';
import { smsSchemaFor } from '../../cli/settings/sms.js';
import { ROOT } from '../support/stack.js';
import { testWith, toolPath } from '../support/tools.js';
import { folderForTest, stoppedLater } from './helpers.js';

async function openMailbox(folder = folderForTest()) {
  const mailbox = stoppedLater(await startMailbox(folder));
  const app = express().use(mailboxRoutes(mailbox));
  app.get('/target', (_request, response) => void response.send('<script>document.write("It ran")</script>'));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  stoppedLater({ stop: () => server.close().closeAllConnections() });
  const url = `http://127.0.0.1:${(server.address() as any).port}`;
  return {
    mailbox,
    url,
    send: (mail) => createTransport(mailbox.url).sendMail({ from: 'sender@example.com', text: 'Hello', ...mail }),
    list: async (query = '') => (await fetch(`${url}/dev/messages${query}`)).json(),
  };
}

test('messages are listed by recipient, oldest first, also after a restart', async () => {
  const folder = folderForTest();
  const before = await openMailbox(folder);
  await before.send({ to: 'ann+tag@example.com', bcc: 'bob@example.com', subject: 'Première', html: '<p>Hi</p>' });
  await before.mailbox.stop();

  const after = await openMailbox(folder);
  await after.send({ to: 'ann+tag@example.com', subject: 'Second' });
  expect(await after.list('?to=Ann+tag@example.com')).toMatchObject([
    { channel: 'email', to: 'ann+tag@example.com', subject: 'Première', text: 'Hello', html: '<p>Hi</p>' },
    { subject: 'Second', html: '' },
  ]);
  expect((await after.list()).map(({ to }) => to)).toEqual([
    'ann+tag@example.com',
    'bob@example.com',
    'ann+tag@example.com',
  ]);
  expect(await (await fetch(`${after.url}/dev/mailbox/3.eml`)).text()).toContain('Subject: Second');
});

test('a recipient at a .invalid domain gets 550, and the others get the message', async () => {
  const { send, list } = await openMailbox();
  await expect(send({ to: 'ann@nowhere.invalid' })).rejects.toMatchObject({ responseCode: 550 });
  await send({ to: ['ann@nowhere.invalid', 'bob@invalid.example.com'] });
  expect(await list()).toMatchObject([{ to: 'bob@invalid.example.com' }]);
});

test('an SMS is listed under its number, and one number is refused', async () => {
  const { mailbox, list, url } = await openMailbox();
  const variables = gatewayVariables(mailbox.ports.sms);
  const http = createHttpClient(addressGuard(['127.0.0.1']));
  stoppedLater({ stop: () => http.close() });
  const sender = createGatewaySender(smsSchemaFor(variables).parse(variables) as GatewaySettings, http);
  expect(await sender.send({ id: '1', to: '+12025550100', text: 'Grüße\n"Ann"' })).toEqual({ outcome: 'sent' });
  expect(await sender.send({ id: '2', to: REFUSED_NUMBER, text: 'Hello' })).toMatchObject({ outcome: 'rejected' });
  expect(await list('?to=+12025550100')).toMatchObject([{ channel: 'sms', text: 'Grüße\n"Ann"', attachments: [] }]);
  expect(await list()).toHaveLength(1);
  expect((await fetch(`${url}/dev/mailbox/1.eml`)).status).toBe(404);
});

test('the mailbox does not answer under another host name', async () => {
  const { url } = await openMailbox();
  const [response] = await once(get(`${url}/dev/messages`, { headers: { host: 'tunnel.example.com' } }), 'response');
  expect(response.statusCode).toBe(403);
});

testWith('chromium')(
  "the page shows a message's images and files, runs no script of it, and its links open as ordinary tabs",
  async () => {
    const { url, send, list } = await openMailbox();
    const html = `<p>Intact</p><script>document.querySelector('p').remove()</script><a href="${url}/target">Sign</a>`;
    await send({
      to: 'ann@example.com',
      subject: '<i>Contract</i>',
      html: `${html}<img src="cid:logo">`,
      attachments: [
        { filename: 'logo.png', path: join(ROOT, 'docs/images/signing-page.png'), cid: 'logo' },
        { filename: 'Lease.pdf', content: 'abc' },
      ],
    });
    const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
    expect((await list())[0].attachments).toEqual([
      { filename: 'Lease.pdf', contentType: 'application/pdf', size: 3, sha256 },
    ]);

    const browser = await chromium.launch({ executablePath: toolPath('chromium') });
    stoppedLater({ stop: () => browser.close() });
    const page = await browser.newPage();
    await page.goto(`${url}/dev/mailbox`);
    expect(await page.locator('h2').textContent()).toBe('<i>Contract</i>');
    const message = page.frameLocator('iframe');
    expect(await message.locator('p').count()).toBe(1);
    expect(await message.locator('img').evaluate((image: any) => image.naturalWidth)).toBeGreaterThan(0);
    expect(await page.locator('main header').innerText()).toContain(`Lease.pdf 3 bytes · SHA-256 ${sha256}`);
    const [tab] = await Promise.all([page.context().waitForEvent('page'), message.getByText('Sign').click()]);
    await tab.waitForURL(`${url}/target`);
    expect(await tab.locator('body').innerText()).toBe('It ran');

    await page.goto(`${url}/dev/mailbox/1.html`);
    expect(await page.locator('p').count()).toBe(1);
  },
);
