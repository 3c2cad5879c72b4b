/** Asks an organization's RADIUS servers whether a passcode is right. */
import { createSocket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import type { RadiusSettings } from '../../domain/assurance/radius-settings.js';
import type { HttpClient } from '../http/client.js';
import { describeAttributes, textOf } from './radius-attributes.js';
import { encodeRequest, readReply, type Reply, TYPES } from './radius-packet.js';

/** What the answer to a challenge must bring back. Only the server that made the state knows it. */
export interface Challenge {
  host: string;
  port: number;
  address: string;
  /** In base64. */
  state: string | null;
}

export interface Question {
  userName: string;
  passcode: string;
  challenge?: Challenge | undefined;
}

export type RadiusAnswer =
  | { verdict: 'accept'; attributes: Record<string, string[]> }
  | { verdict: 'reject' }
  | { verdict: 'challenge'; message: string | null; challenge: Challenge }
  /** One for each server. They name no host. */
  | { verdict: 'silent'; faults: string[] };

/** `isUnreachable` is known at once, so there is time for another address of the same host. */
type Outcome = Reply | { fault: string; isUnreachable?: boolean };

function exchange(packet: Buffer, address: string, port: number, settings: RadiusSettings): Promise<Outcome> {
  // A socket of its own, and connected: the system hands it only what comes from this address and port.
  const socket = createSocket(isIPv6(address) ? 'udp6' : 'udp4');
  let timer: NodeJS.Timeout | undefined;
  let fault = 'it did not answer, as when it is down, does not know this client or has another secret';
  return new Promise<Outcome>((settle) => {
    // The same bytes each time, so that the server sees a repeat and does not spend the passcode twice.
    const send = (left: number): void => {
      if (left === 0) return settle({ fault });
      socket.send(packet);
      timer = setTimeout(send, settings.timeoutSeconds * 1000, left - 1);
    };
    socket.on('error', () => settle({ fault: 'it cannot be reached', isUnreachable: true }));
    socket.on('message', (datagram) => {
      const reply = readReply(datagram, packet, settings.secret);
      // The true reply may still come.
      if ('fault' in reply) ({ fault } = reply);
      else settle(reply);
    });
    socket.once('connect', () => send(settings.tries));
    socket.connect(port, address);
  }).finally(() => {
    clearTimeout(timer);
    socket.close();
  });
}

function answerOf(reply: Reply, from: Omit<Challenge, 'state'>, withheld: string[], secrets: string[]): RadiusAnswer {
  const { verdict, attributes } = reply;
  if (verdict === 'reject') return { verdict };
  if (verdict === 'accept') return { verdict, attributes: describeAttributes(attributes, withheld, secrets) };
  const valuesOf = (wanted: number): Buffer[] =>
    attributes.flatMap(({ type, value }) => (type === wanted ? [value] : []));
  const lines = valuesOf(TYPES.replyMessage).flatMap((value) => textOf(value)?.trim() ?? []);
  const state = valuesOf(TYPES.state)[0]?.toString('base64') ?? null;
  return { verdict, message: lines.join('\n') || null, challenge: { ...from, state } };
}

export async function askRadius(
  guard: Pick<HttpClient, 'addressesOf'>,
  settings: RadiusSettings,
  { userName, passcode, challenge }: Question,
): Promise<RadiusAnswer> {
  const { secret, nasIdentifier, withheldAttributes } = settings;
  const state = challenge?.state ? Buffer.from(challenge.state, 'base64') : undefined;
  const faults: string[] = [];
  for (const { host, port } of settings.servers) {
    if (challenge && (challenge.host !== host || challenge.port !== port)) continue;
    const addresses = await guard.addressesOf(challenge?.address ?? host);
    let fault = 'fault' in addresses ? addresses.fault : '';
    for (const address of 'fault' in addresses ? [] : addresses) {
      const packet = encodeRequest({ userName, passcode, nasIdentifier, state }, secret);
      const outcome = await exchange(packet, address, port, settings);
      if ('verdict' in outcome)
        return answerOf(outcome, { host, port, address }, withheldAttributes, [secret, passcode]);
      ({ fault } = outcome);
      if (!outcome.isUnreachable) break;
    }
    faults.push(fault);
  }
  return { verdict: 'silent', faults };
}
