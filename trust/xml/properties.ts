// What a signature says of itself (ETSI EN 319 132-1, section 5). A claim is read only where it is signed.
import { noData } from '../cms/validation-data.js';
import type { ValidationData } from '../types.js';
import type { FoundSignature } from '../validation/findings.js';
import { Fault } from './fault.js';
import { DS, isXades, STATEMENT } from './identifiers.js';
import { COST, LIMITS, tooComplex } from './limits.js';
import type { Reading } from './reading.js';
import { isSignedProperties, signsAllOf, xadesIn, type XmlSignature } from './signature.js';
import { attributeOf, elementsIn, find, findAll, fromBase64, textOf, timeOf, type XmlElement } from './tree.js';

type Claims = Pick<FoundSignature, 'claimedTime' | 'claimedName' | 'reason' | 'location' | 'policy' | 'profile'>;

const isSigned = (reading: Reading, { references }: XmlSignature, element: XmlElement) =>
  references.some((reference) => signsAllOf(reading, reference, element));

/** Refuses signed properties that were moved aside, so that others could stand in their place. */
export function signedPropertiesOf(reading: Reading, signature: XmlSignature): XmlElement | undefined {
  const [inPlace] = xadesIn(signature.qualifying, 'SignedProperties');
  if (inPlace && isSigned(reading, signature, inPlace)) return inPlace;
  const expected = signature.references.some(
    ({ element, target }) => isSignedProperties(target) || attributeOf(element, 'Type')?.endsWith('#SignedProperties'),
  );
  if (expected)
    throw new Fault('broken', 'The properties that it signed are not the ones in its QualifyingProperties.');
  return undefined;
}

export const unsignedPropertiesOf = ({ qualifying }: Pick<XmlSignature, 'qualifying'>): XmlElement[] =>
  elementsIn(xadesIn(qualifying, 'UnsignedProperties', 'UnsignedSignatureProperties')[0]);

export function claimsOf(reading: Reading, signature: XmlSignature, signed: XmlElement | undefined): Claims {
  const own = (...path: string[]) => xadesIn(signed, 'SignedSignatureProperties', ...path)[0];
  const statement = findAll(signature.element, DS, 'Object', 'SignatureProperties', 'SignatureProperty')
    .flatMap((property) => findAll(property, STATEMENT, 'Statement'))
    .find((found) => isSigned(reading, signature, found));
  const stated = (name: string) => textOf(find(statement, STATEMENT, name)) || null;
  const commitment = (name: string) =>
    textOf(xadesIn(signed, 'SignedDataObjectProperties', 'CommitmentTypeIndication', 'CommitmentTypeId', name)[0]);
  const place = elementsIn(own('SignatureProductionPlaceV2') ?? own('SignatureProductionPlace'));
  const policy = textOf(own('SignaturePolicyIdentifier', 'SignaturePolicyId', 'SigPolicyId', 'Identifier'));
  return {
    claimedTime: timeOf(own('SigningTime')),
    claimedName: stated('Name'),
    reason: stated('Reason') ?? (commitment('Description') || commitment('Identifier') || null),
    location: place.map(textOf).filter(Boolean).join(', ') || null,
    policy: policy.replace(/^urn:oid:/i, '') || null,
    profile: stated('Profile'),
  };
}

const VALUES = new Map<string, keyof ValidationData>([
  ['EncapsulatedX509Certificate', 'certificates'],
  ['EncapsulatedCRLValue', 'crls'],
  ['EncapsulatedOCSPValue', 'ocsps'],
]);

/** The certificates of `KeyInfo` come first. */
export function validationDataOf({ document, spend }: Reading, signature: XmlSignature): ValidationData {
  const data = noData();
  let items = 0;
  const add = (kind: keyof ValidationData | undefined, element: XmlElement) => {
    if (!kind) return;
    if (++items > LIMITS.validationItems) {
      throw tooComplex(
        `has a signature with over ${LIMITS.validationItems} certificates and revocation answers`,
        'Ask for a copy with only those that it needs.',
      );
    }
    const text = textOf(element);
    spend(COST.publicKey / 10 + text.length * COST.writtenByte);
    const bytes = fromBase64(text);
    if (bytes?.length) data[kind].push(bytes);
  };
  for (const element of findAll(signature.keyInfo, DS, 'X509Data', 'X509Certificate')) add('certificates', element);
  for (const element of findAll(signature.keyInfo, DS, 'X509Data', 'X509CRL')) add('crls', element);
  for (const { local, order, last } of unsignedPropertiesOf(signature)) {
    if (local === 'CounterSignature') continue;
    spend(last - order);
    for (const node of document.nodes.slice(order, last + 1)) {
      if (node.kind === 'element' && isXades(node.uri)) add(VALUES.get(node.local), node);
    }
  }
  return data;
}
