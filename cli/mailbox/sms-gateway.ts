import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { z } from 'zod';
import { LOOPBACK } from '../embedded/ports.js';
import type { Keep } from './store.js';

/** To try a bounce with. It is in a range that is set aside for fiction. */
export const REFUSED_NUMBER = '+12025550199';

const smsSchema = z.object({ id: z.string(), to: z.string(), text: z.string() });

/** The settings that point the template adapter at this gateway. */
export const gatewayVariables = (port: number) => ({
  COUNTERSIGN_SMS_URL: `http://${LOOPBACK}:${port}/sms`,
  COUNTERSIGN_SMS_BODY: '{"id": "{id}", "to": "{to}", "text": "{text}"}',
});

async function receive(request: IncomingMessage, keep: Keep): Promise<number> {
  // A web page cannot send this type to another origin unasked.
  if (request.headers['content-type'] !== 'application/json') return 415;
  const { data } = smsSchema.safeParse(await json(request).catch(() => null));
  if (!data) return 400;
  const { id, to, text } = data;
  if (to === REFUSED_NUMBER) return 422;
  await keep({ channel: 'sms', from: 'Countersign', to, subject: '', text, html: '', attachments: [], messageId: id });
  return 202;
}

/** Gives a function that stops it. */
export async function listenForSms(port: number, keep: Keep): Promise<() => Promise<void>> {
  const server = createServer((request, response) => {
    void receive(request, keep)
      .catch(() => 500)
      .then((status) => response.writeHead(status).end());
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  return () =>
    new Promise((closed) => {
      server.close(() => closed());
      server.closeAllConnections();
    });
}
