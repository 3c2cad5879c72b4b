// TimeStampResp (RFC 3161, 2.4.2), which is also what a .tsr file holds.
import { ifReadable } from '../cms/structure.js';
import { damaged, itemsOf, readBer, readNumber, readText, TAG, type Ber } from '../x509/ber.js';
import { integer, sequence } from '../x509/der.js';

const [GRANTED, GRANTED_WITH_CHANGES] = [0, 1];
const MAX_TEXT = 200;

/** By the bit of PKIFailureInfo. */
const FAILURES = new Map([
  [0, 'it does not take this digest'],
  [2, 'it does not allow the request'],
  [5, 'it could not read the request'],
  [14, 'its clock is not available'],
  [15, 'it does not offer the policy'],
  [16, 'it does not take an extension'],
  [17, 'it lacks information that was asked for'],
  [25, 'it has a fault of its own'],
]);

export const grantedResponse = (token: Uint8Array): Uint8Array => sequence(sequence(integer(GRANTED)), token);

function reasonsIn(detail: Ber): string[] {
  if (detail.tag !== TAG.bitString) {
    const text = itemsOf(detail).map(readText).join(' ');
    return [`it says "${text.slice(0, MAX_TEXT).replace(/\p{C}/gu, ' ')}"`];
  }
  const isSet = (bit: number) => (detail.content[1 + (bit >> 3)] ?? 0) & (0x80 >> (bit & 7));
  return [...FAILURES].filter(([bit]) => isSet(bit)).map(([, reason]) => reason);
}

/** The token, or in words why the authority gave none. */
export function parseResponse(bytes: Uint8Array): { token: Uint8Array } | { refusal: string } {
  const [statusInfo, token, extra] = itemsOf(readBer(bytes));
  const [first, ...details] = itemsOf(statusInfo);
  const status = readNumber(first);
  if (status !== GRANTED && status !== GRANTED_WITH_CHANGES) {
    const reasons = details.slice(0, 2).flatMap((detail) => ifReadable(() => reasonsIn(detail)) ?? []);
    return { refusal: reasons.join('; ') || `its status is ${status}` };
  }
  if (!token || extra) throw damaged('it does not hold one timestamp');
  return { token: token.bytes };
}
