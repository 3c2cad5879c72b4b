// Certificates, CRLs and OCSP responses, wherever a CMS signature may keep them.
import type { ValidationData } from '../types.js';
import { itemsOf, readBer, readOid, TAG, type Ber } from '../x509/ber.js';
import { context, octetString, oid, sequence, tagged } from '../x509/der.js';
import { ATTRIBUTE, BASIC_OCSP_RESPONSE, OCSP_RESPONSE } from './oids.js';
import { ifReadable, membersOf, tooMany, valuesOf, type SignedData, type SignerInfo } from './structure.js';

const MAX_ITEMS = 500;
const SUCCESSFUL = tagged(TAG.enumerated, Uint8Array.of(0));

export const noData = (): ValidationData => ({ certificates: [], crls: [], ocsps: [] });

export const joinData = (...all: ValidationData[]): ValidationData => ({
  certificates: all.flatMap(({ certificates }) => certificates),
  crls: all.flatMap(({ crls }) => crls),
  ocsps: all.flatMap(({ ocsps }) => ocsps),
});

function bounded(data: ValidationData): ValidationData {
  if (data.certificates.length + data.crls.length + data.ocsps.length <= MAX_ITEMS) return data;
  throw tooMany('certificates and revocation answers in one place', MAX_ITEMS);
}

/** The other choices, such as attribute certificates, have tags of their own. */
const sequences = (values: Ber[]) => values.filter(({ tag }) => tag === TAG.sequence).map(({ bytes }) => bytes);

/** Producers keep the whole response or only its signed part, whichever the place calls for. */
function wholeResponse(response: Uint8Array): Uint8Array {
  if (readBer(response).content[0] !== TAG.sequence) return response;
  return sequence(SUCCESSFUL, context(0, sequence(oid(BASIC_OCSP_RESPONSE), octetString(response))));
}

function ocspsIn(choice: Ber): Uint8Array[] {
  const [format, ...response] = itemsOf(choice, TAG.context + 1);
  return [OCSP_RESPONSE, BASIC_OCSP_RESPONSE].includes(readOid(format)) ? sequences(response).map(wholeResponse) : [];
}

export function dataOfFile({ certificates, crls }: SignedData): ValidationData {
  const choices = membersOf(crls);
  return bounded({
    certificates: sequences(membersOf(certificates)),
    crls: sequences(choices),
    ocsps: choices.flatMap((choice) => (choice.tag === TAG.sequence ? [] : (ifReadable(() => ocspsIn(choice)) ?? []))),
  });
}

/** RevocationValues (ETSI EN 319 122-1, A.1.2.2) and Adobe's RevocationInfoArchival have one shape. */
function revocationValues(value: Ber): ValidationData {
  const list = (number: number) =>
    itemsOf(value)
      .filter(({ tag }) => tag === TAG.context + number)
      .flatMap(({ content }) => sequences(itemsOf(readBer(content))));
  return { certificates: [], crls: list(0), ocsps: list(1).map(wholeResponse) };
}

export function dataOfSigner({ signed, unsigned }: SignerInfo): ValidationData {
  const attributes = [...signed, ...unsigned];
  const read = (type: string, parse: (value: Ber) => ValidationData) =>
    valuesOf(attributes, type).map((value) => bounded(ifReadable(() => parse(value)) ?? noData()));
  return bounded(
    joinData(
      ...read(ATTRIBUTE.certificateValues, (value) => ({ ...noData(), certificates: sequences(itemsOf(value)) })),
      ...read(ATTRIBUTE.revocationValues, revocationValues),
      ...read(ATTRIBUTE.adobeRevocation, revocationValues),
    ),
  );
}
