// A real SMTP server and an SMS gateway, which keep what they are sent and pass nothing on.
import { freePort, LOOPBACK, retryOnTakenPort } from '../embedded/ports.js';
import { listenForSms } from './sms-gateway.js';
import { listenForMail } from './smtp.js';
import { openStore, type Store } from './store.js';

export interface Mailbox extends Omit<Store, 'keep'> {
  url: string;
  ports: { smtp: number; sms: number };
  stop(): Promise<void>;
}

export async function startMailbox(folder: string, preferred: Partial<Mailbox['ports']> = {}): Promise<Mailbox> {
  const { keep, messages, source } = await openStore(folder);
  const start = (listen: typeof listenForMail, preferredPort: number | undefined) =>
    retryOnTakenPort(async () => {
      const port = await freePort(preferredPort);
      return { port, stop: await listen(port, keep) };
    });

  const smtp = await start(listenForMail, preferred.smtp);
  const sms = await start(listenForSms, preferred.sms).catch(async (error: unknown) => {
    await smtp.stop();
    throw error;
  });
  return {
    url: `smtp://${LOOPBACK}:${smtp.port}`,
    ports: { smtp: smtp.port, sms: sms.port },
    messages,
    source,
    async stop() {
      await Promise.all([smtp.stop(), sms.stop()]);
    },
  };
}
