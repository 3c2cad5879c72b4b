import { isIP } from 'node:net';
import { Router } from 'express';
import { mailboxPage, messageDocument } from './page.js';
import type { Mailbox } from './server.js';

const PAGE_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-src 'self'; frame-ancestors 'self'";
/** No script and no origin, but a link opens as an ordinary tab. */
const MESSAGE_POLICY = `${PAGE_POLICY}; sandbox allow-popups allow-popups-to-escape-sandbox`;

// A "+" that was typed into the query arrives as a space.
const recipientOf = (to: unknown) =>
  typeof to === 'string'
    ? to
        .replace(/^ (?=\d+$)/, '+')
        .trim()
        .replaceAll(' ', '+')
    : '';

export function mailboxRoutes(mailbox: Mailbox): Router {
  const router = Router();
  const find = (id: unknown) => mailbox.messages().find((message) => message.id === id);

  // The mail holds signing links. Another name for this machine is a tunnel, or a site that rebinds its DNS.
  router.use('/dev', (request, response, next) => {
    if (request.hostname === 'localhost' || isIP(request.hostname)) {
      response.set({ 'Cache-Control': 'no-store', 'Referrer-Policy': 'no-referrer' });
      return next();
    }
    response.status(403).type('text').send('The mailbox answers only at localhost or an IP address.\n');
  });

  router.get('/dev/messages', (request, response) => {
    response.json(mailbox.messages(recipientOf(request.query.to)));
  });

  router.get('/dev/mailbox', (request, response) => {
    const to = recipientOf(request.query.to);
    const messages = mailbox.messages(to);
    const page = mailboxPage(messages, find(request.query.message) ?? messages.at(-1), to);
    response.set('Content-Security-Policy', PAGE_POLICY).send(page);
  });

  router.get('/dev/mailbox/:id.html', (request, response, next) => {
    const message = find(request.params.id);
    if (!message) return next();
    response.set('Content-Security-Policy', MESSAGE_POLICY).send(messageDocument(message));
  });

  router.get('/dev/mailbox/:id.eml', async (request, response, next) => {
    const message = find(request.params.id);
    if (message?.channel !== 'email') return next();
    response.attachment(`message-${message.id}.eml`).send(await mailbox.source(message));
  });

  return router;
}
