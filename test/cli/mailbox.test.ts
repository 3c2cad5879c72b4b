import { once } from 'node:events';
import { get } from 'node:http';
import { expect, test } from '@jest/globals';
import express from 'express';
import { createTransport } from 'nodemailer';
import { chromium } from 'playwright-core';
import { mailboxRoutes } from '../../cli/mailbox/routes.js';
import { startMailbox } from '../../cli/mailbox/server.js';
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

test('the mailbox does not answer under another host name', async () => {
  const { url } = await openMailbox();
  const [response] = await once(get(`${url}/dev/messages`, { headers: { host: 'tunnel.example.com' } }), 'response');
  expect(response.statusCode).toBe(403);
});

testWith('chromium')('the page runs no script from a message, and its links open as ordinary tabs', async () => {
  const { url, send } = await openMailbox();
  const html = `<p>Intact</p><script>document.querySelector('p').remove()</script><a href="${url}/target">Sign</a>`;
  await send({ to: 'ann@example.com', subject: '<i>Contract</i>', html });

  const browser = await chromium.launch({ executablePath: toolPath('chromium') });
  stoppedLater({ stop: () => browser.close() });
  const page = await browser.newPage();
  await page.goto(`${url}/dev/mailbox`);
  expect(await page.locator('h2').textContent()).toBe('<i>Contract</i>');
  const message = page.frameLocator('iframe');
  expect(await message.locator('p').count()).toBe(1);
  const [tab] = await Promise.all([page.context().waitForEvent('page'), message.getByText('Sign').click()]);
  await tab.waitForURL(`${url}/target`);
  expect(await tab.locator('body').innerText()).toBe('It ran');

  await page.goto(`${url}/dev/mailbox/1.html`);
  expect(await page.locator('p').count()).toBe(1);
});
