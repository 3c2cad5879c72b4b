// Certificate signing requests (PKCS#10, RFC 2986).
import type { Signer } from '../signer.js';
import type { Algorithm } from '../types.js';
import { context, integer, sequence } from './der.js';
import { loadPublicKey, signedParts } from './issue-certificate.js';
import { encodeSubject, type NamePart } from './names.js';

export interface CsrOptions {
  subject: readonly NamePart[];
  /** A DER SubjectPublicKeyInfo. */
  publicKey: Uint8Array;
  /** Signs with that key, to show that the asker holds it. */
  sign: Signer['sign'];
  algorithm?: Algorithm | undefined;
}

/** Gives DER. */
export async function createCsr({ subject, publicKey, sign, algorithm }: CsrOptions): Promise<Uint8Array> {
  const body = sequence(integer(0), encodeSubject(subject), publicKey, context(0));
  return sequence(...(await signedParts({ sign, publicKey: loadPublicKey(publicKey), algorithm }, () => body)));
}
