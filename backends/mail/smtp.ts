import nodemailer from 'nodemailer';
import addressparser from 'nodemailer/lib/addressparser';
import type { Mailer, MailResult } from './mailer.js';

interface SmtpError extends Error {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
}

export function createSmtpMailer(url: string, from: string): Mailer {
  const [sender] = addressparser(from, { flatten: true });
  const address = sender?.address ?? from;
  const transport = nodemailer.createTransport({
    url,
    pool: true,
    // The workflow retries, and shows the problem meanwhile.
    maxRequeues: 1,
    connectionTimeout: 10_000,
    greetingTimeout: 15_000,
    socketTimeout: 60_000,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return {
    async send({ id, senderName, ...mail }) {
      try {
        await transport.sendMail({
          ...mail,
          from: { name: sender?.name ? `${senderName} via ${sender.name}` : senderName, address },
          messageId: `<${id}@${address.split('@').at(-1)}>`,
          headers: { 'Auto-Submitted': 'auto-generated' },
        });
        return { outcome: 'sent' };
      } catch (error) {
        return classify(error as SmtpError);
      }
    },
    close: () => transport.close(),
  };
}

function classify({ code, command, response, responseCode }: SmtpError): MailResult {
  // Callers read the reason, so it holds the server's own words but never its address.
  const reason = (response ?? code ?? 'no answer').replaceAll(/[\p{Cc}\p{Cs}]+/gu, ' ').slice(0, 300);
  const aboutThisMail = command === 'RCPT TO' || command === 'DATA';
  // A server that wants a login, or will not relay for us, says so at the recipient. That is the operator's to mend.
  const aboutUs =
    responseCode === 421 || responseCode === 530 || /relay|authenticat/i.test(reason.replace(/\S+@\S+/g, ''));
  if (!aboutThisMail || aboutUs || responseCode === undefined) return { outcome: 'failed', reason };
  return { outcome: responseCode >= 500 ? 'rejected' : 'deferred', reason };
}
