import nodemailer from 'nodemailer';
import addressparser from 'nodemailer/lib/addressparser';
import type { SendResult } from '../send-result.js';
import type { Mailer } from './mailer.js';

interface SmtpError extends Error {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
}

export function createSmtpMailer(url: string, from: string): Mailer {
  const [sender] = addressparser(from, { flatten: true });
  const address = sender?.address ?? from;
  const connect = () =>
    nodemailer.createTransport({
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
  let pool = connect();
  return {
    async send({ id, senderName, ...mail }) {
      const transport = pool;
      try {
        await transport.sendMail({
          ...mail,
          from: { name: sender?.name ? `${senderName} via ${sender.name}` : senderName, address },
          messageId: `<${id}@${address.split('@').at(-1)}>`,
          headers: { 'Auto-Submitted': 'auto-generated' },
        });
        return { outcome: 'sent' };
      } catch (error) {
        const result = classify(error as SmtpError);
        if (result.outcome === 'failed' && transport === pool) {
          // Closing fails what is queued, which would otherwise wait its turn for the same time-out.
          pool = connect();
          transport.close();
        }
        return result;
      }
    },
    close: () => pool.close(),
  };
}

function classify({ code, command, response, responseCode }: SmtpError): SendResult {
  // Callers read the reason, so it holds the server's own words but never its address.
  const reason = (response ?? code ?? 'no answer').replaceAll(/[\p{Cc}\p{Cs}]+/gu, ' ').slice(0, 300);
  const aboutThisMail = command === 'RCPT TO' || command === 'DATA';
  if (!aboutThisMail || responseCode === undefined || responseCode === 421 || responseCode === 530) {
    return { outcome: 'failed', reason };
  }
  // A server that will not relay for us says so at the recipient. An operator can mend that, so it is not final.
  const isFinal = responseCode >= 500 && !/relay|authenticat/i.test(reason.replace(/\S+@\S+/g, ''));
  return { outcome: isFinal ? 'rejected' : 'deferred', reason };
}
