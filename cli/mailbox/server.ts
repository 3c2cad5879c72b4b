// A real SMTP server that keeps what it is sent and passes nothing on.
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { freePort, LOOPBACK, retryOnTakenPort } from '../embedded/ports.js';

/** One for each recipient. */
export interface Message {
  id: string;
  channel: 'email';
  from: string;
  to: string;
  subject: string;
  text: string;
  html: string;
  messageId: string | null;
  receivedAt: string;
}

export interface Mailbox {
  url: string;
  port: number;
  /** Oldest first. */
  messages(to?: string): Message[];
  /** The message as it arrived, with its headers and attachments. */
  source(message: Message): Promise<Buffer>;
  stop(): Promise<void>;
}

async function load(folder: string) {
  await mkdir(folder, { recursive: true });
  const messages: Message[] = [];
  for (const name of (await readdir(folder)).filter((file) => /^\d+\.json$/.test(file))) {
    messages.push(JSON.parse(await readFile(join(folder, name), 'utf8')) as Message);
  }
  return messages.sort(byId);
}

const byId = (a: Message, b: Message) => Number(a.id) - Number(b.id);

async function save(folder: string, id: string, to: string, source: Buffer) {
  const mail = await simpleParser(source);
  const message: Message = {
    id,
    channel: 'email',
    from: mail.from?.text ?? '',
    to,
    subject: mail.subject ?? '',
    text: mail.text ?? '',
    html: mail.html || '',
    messageId: mail.messageId ?? null,
    receivedAt: new Date().toISOString(),
  };
  const path = join(folder, id);
  await writeFile(`${path}.eml`, source);
  await writeFile(`${path}.tmp`, JSON.stringify(message), { flush: true });
  await rename(`${path}.tmp`, `${path}.json`);
  return message;
}

function listen(port: number, receive: (source: Buffer, recipients: string[]) => Promise<void>) {
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username }, _session, done) => done(null, { user: username ?? '' }),
    onRcptTo({ address }, _session, done) {
      if (!/\.invalid$/i.test(address)) return done();
      done(Object.assign(new Error('No such mailbox'), { responseCode: 550 }));
    },
    onData(stream, { envelope }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      buffer(stream)
        .then((source) => receive(source, recipients))
        .then(() => done(), done);
    },
  });
  return new Promise<SMTPServer>((resolve, reject) => {
    // The listener stays, because a sender that is cut off raises an error too.
    server.on('error', reject);
    server.listen(port, LOOPBACK, () => resolve(server));
  });
}

export async function startMailbox(folder: string, preferredPort?: number): Promise<Mailbox> {
  const messages = await load(folder);
  let lastId = Number(messages.at(-1)?.id ?? 0);

  async function receive(source: Buffer, recipients: string[]) {
    for (const to of recipients) messages.push(await save(folder, String(++lastId), to, source));
    messages.sort(byId);
  }

  return retryOnTakenPort(async () => {
    const port = await freePort(preferredPort);
    const server = await listen(port, receive);
    return {
      url: `smtp://${LOOPBACK}:${port}`,
      port,
      messages: (to) => messages.filter((message) => !to || message.to.toLowerCase() === to.toLowerCase()),
      source: ({ id }) => readFile(join(folder, `${id}.eml`)),
      stop: () => new Promise((resolve) => server.close(() => resolve())),
    };
  });
}
