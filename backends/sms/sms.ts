import type { SendResult } from '../send-result.js';

export interface Sms {
  id: string;
  /** E.164. */
  to: string;
  text: string;
  /** Given for a message that is of no use after so long. */
  validSeconds?: number | undefined;
}

export interface SmsSender {
  send(sms: Sms): Promise<SendResult>;
}
