import type { SendResult } from '../send-result.js';

export interface Mail {
  /** The same for a repeat, so that a mail system can drop it. */
  id: string;
  senderName: string;
  to: { name: string; address: string };
  replyTo: { name: string; address: string } | undefined;
  subject: string;
  text: string;
  html: string;
  attachments?: { filename: string; content: Buffer; contentType: string; cid?: string }[];
}

export interface Mailer {
  send(mail: Mail): Promise<SendResult>;
  close(): void;
}
