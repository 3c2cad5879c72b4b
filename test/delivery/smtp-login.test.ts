import { once } from 'node:events';
import { expect, test } from '@jest/globals';
import { SMTPServer } from 'smtp-server';
import { createSmtpMailer } from '../../backends/mail/smtp.js';

test("mail is sent with a login name that is not the sender's address", async () => {
  const seen: object[] = [];
  const server = new SMTPServer({
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _session, done) => done(null, { user: `${username} ${password}` }),
    onData(stream, { user, envelope }, done) {
      seen.push({ user, from: envelope.mailFrom.address });
      stream.resume().on('end', done);
    },
  });
  const listener = server.listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const url = `smtp://relay%5Cuser:p%40ss@127.0.0.1:${listener.address().port}`;
  const mailer = createSmtpMailer(url, 'Example Bank <sign@example.com>');
  const to = { name: 'Ada Quill', address: 'ada@example.com' };
  const result = await mailer.send({
    id: '1',
    senderName: 'Bank',
    to,
    replyTo: undefined,
    subject: 'A',
    text: 'B',
    html: '',
  });
  mailer.close();
  await new Promise((closed) => server.close(closed));
  expect(result).toEqual({ outcome: 'sent' });
  expect(seen).toEqual([{ user: 'relay\\user p@ss', from: 'sign@example.com' }]);
});
