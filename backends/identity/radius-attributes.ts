/** A reply's attributes as text, for the evidence. */
import { isUtf8 } from 'node:buffer';
import { type Attribute, splitAttributes, TYPES } from './radius-packet.js';

type Syntax = 'text' | 'integer' | 'address';

const KNOWN: Record<number, [name: string, Syntax]> = {
  1: ['User-Name', 'text'],
  6: ['Service-Type', 'integer'],
  7: ['Framed-Protocol', 'integer'],
  8: ['Framed-IP-Address', 'address'],
  9: ['Framed-IP-Netmask', 'address'],
  11: ['Filter-Id', 'text'],
  12: ['Framed-MTU', 'integer'],
  18: ['Reply-Message', 'text'],
  19: ['Callback-Number', 'text'],
  20: ['Callback-Id', 'text'],
  25: ['Class', 'text'],
  27: ['Session-Timeout', 'integer'],
  28: ['Idle-Timeout', 'integer'],
  29: ['Termination-Action', 'integer'],
  89: ['Chargeable-User-Identity', 'text'],
};

/** Passwords, challenges, state and keys: those of the RFCs, and of Microsoft's CHAP and MPPE (RFC 2548). */
const SECRET = /^(2|3|24|33|60|69|7[0134]|79|84|10[56]|26\.311\.([1-6]|1[1267]|2[5-7]))$/;

/** Null for bytes that are no line of text. */
export function textOf(value: Buffer): string | null {
  const text = isUtf8(value) ? value.toString().replace(/\0+$/, '') : '';
  return /^(?:[^\p{Cc}]|[\t\r\n])+$/u.test(text) ? text : null;
}

function shown(value: Buffer, syntax?: Syntax): string {
  if (value.length === 4 && syntax === 'address') return value.join('.');
  const text = syntax === 'integer' ? null : textOf(value);
  if (text === null && value.length === 4 && syntax !== 'text') return String(value.readUInt32BE());
  // Whatever is encrypted or a key looks like this, and we have no vendor's dictionary to tell.
  return text ?? `(${value.length} bytes)`;
}

/** Each under its number. A vendor's is 26.vendor.type, as in RFC 6929. */
function numbered({ type, value }: Attribute): { number: string; value: Buffer }[] {
  if (type !== TYPES.vendorSpecific || value.length < 5) return [{ number: String(type), value }];
  const vendor = `${type}.${value.readUInt32BE()}`;
  const inner = splitAttributes(value.subarray(4));
  if (!inner) return [{ number: vendor, value: value.subarray(4) }];
  return inner.map((one) => ({ number: `${vendor}.${one.type}`, value: one.value }));
}

export const attributeName = (nameOrNumber: string): string => KNOWN[Number(nameOrNumber)]?.[0] ?? nameOrNumber;

/** By name. Leaves out those that are `withheld`, and each value that repeats one of the `secrets`. */
export function describeAttributes(
  attributes: Attribute[],
  withheld: string[],
  secrets: string[],
): Record<string, string[]> {
  const described: Record<string, string[]> = {};
  for (const { number, value } of attributes.flatMap(numbered)) {
    const name = attributeName(number);
    const isWithheld = withheld.some((one) => attributeName(one) === name);
    const isLeftOut = SECRET.test(number) || isWithheld || secrets.some((secret) => repeats(value, secret));
    // Without the server's word on who it was, the name that was typed would be believed.
    if (isLeftOut && name !== 'User-Name') continue;
    (described[name] ??= []).push(shown(value, KNOWN[Number(number)]?.[1]));
  }
  return described;
}

/** An answer of a few characters, such as a choice from a menu, is no secret and is part of many a value. */
const repeats = (value: Buffer, secret: string): boolean => secret.length >= 4 && value.includes(secret);
