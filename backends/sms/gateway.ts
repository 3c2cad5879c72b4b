/** Any gateway that takes a message in one HTTP request. */
import { type HttpClient, isSuccess } from '../http/client.js';
import type { SmsSender } from './sms.js';
import { fillRequest, type RequestTemplate } from './template.js';

export interface GatewaySettings extends RequestTemplate {
  kind: 'gateway';
  /** For a gateway that answers 200 to everything: what its answer holds when it took the message. */
  success: string | undefined;
}

export function createGatewaySender(settings: GatewaySettings, http: HttpClient): SmsSender {
  return {
    async send(sms) {
      const result = await http.send({ ...fillRequest(settings, sms), seconds: 15, answerBytes: 65_536 });
      if ('fault' in result) return { outcome: 'failed', reason: result.fault };
      // Callers read the reason, and a gateway's own words may quote the request with its password.
      const { status, body } = result;
      const reason = `HTTP ${status}`;
      if (status === 400 || status === 422) return { outcome: 'rejected', reason };
      if (!isSuccess(status)) return { outcome: status === 429 ? 'deferred' : 'failed', reason };
      if (settings.success === undefined || body.includes(settings.success)) return { outcome: 'sent' };
      return { outcome: 'deferred', reason: `${reason}, but not the answer that means success` };
    },
  };
}
