export interface Mail {
  /** The same for a repeat, so that a mail system can drop it. */
  id: string;
  senderName: string;
  to: { name: string; address: string };
  replyTo: { name: string; address: string } | undefined;
  subject: string;
  text: string;
  html: string;
}

/** `rejected`: the address is refused for good. `deferred`: for now. `failed`: the server is away or turns us away. */
export type MailResult = { outcome: 'sent' } | { outcome: 'rejected' | 'deferred' | 'failed'; reason: string };

export interface Mailer {
  send(mail: Mail): Promise<MailResult>;
  close(): void;
}
