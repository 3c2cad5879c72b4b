import { TrustError } from '../../trust/errors.js';
import { parseXml, type XmlFile } from '../../trust/xml/parse.js';
import { attributeOf, type XmlElement } from '../../trust/xml/tree.js';
import { unsound } from './relying-party.js';

export const SAML = 'urn:oasis:names:tc:SAML:2.0';
export const ASSERTION = `${SAML}:assertion`;
export const PROTOCOL = `${SAML}:protocol`;
export const METADATA = `${SAML}:metadata`;

/** Bounded, and with no DTD. */
export function readXml(what: string, bytes: Uint8Array): XmlFile {
  try {
    return parseXml(bytes);
  } catch (error) {
    if (!(error instanceof TrustError)) throw error;
    // The cure that follows is for files that are to be signed.
    throw unsound(`${what} cannot be read. ${error.message.replace(/\. [^.]*\.$/, '.')}`);
  }
}

/** In milliseconds. Where it is no time it is NaN, which fails every comparison. SAML's times are all in UTC. */
export function timeIn(element: XmlElement | undefined, name: string): number | undefined {
  const text = attributeOf(element, name)?.trim();
  if (text === undefined) return undefined;
  const [, time, zone = 'Z'] = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?$/.exec(text) ?? [];
  return time ? Date.parse(time + zone) : NaN;
}
