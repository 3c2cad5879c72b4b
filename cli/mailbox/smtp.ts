import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { LOOPBACK } from '../embedded/ports.js';
import type { Keep } from './store.js';

async function receive(keep: Keep, source: Buffer, recipients: string[]) {
  // The parser puts each cid: image into the HTML as a data URL.
  const mail = await simpleParser(source);
  const content = {
    from: mail.from?.text ?? '',
    subject: mail.subject ?? '',
    text: mail.text ?? '',
    html: mail.html || '',
    attachments: mail.attachments
      .filter(({ related }) => !related)
      .map(({ filename = '', contentType, content: bytes }) => ({
        filename,
        contentType,
        size: bytes.length,
        sha256: createHash('sha256').update(bytes).digest('hex'),
      })),
    messageId: mail.messageId ?? null,
  };
  for (const to of recipients) await keep({ channel: 'email', to, ...content }, source);
}

/** Gives a function that stops it. */
export function listenForMail(port: number, keep: Keep): Promise<() => Promise<void>> {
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
        .then((source) => receive(keep, source, recipients))
        .then(() => done(), done);
    },
  });
  return new Promise((resolve, reject) => {
    // The listener stays, because a sender that is cut off raises an error too.
    server.on('error', reject);
    server.listen(port, LOOPBACK, () => resolve(() => new Promise((closed) => server.close(() => closed()))));
  });
}
