// Certificate policies (RFC 5280, 6.1), for a validator that accepts any policy. It then matters only whether the
// policy tree is empty, so only its deepest level is kept, and the work stays linear.
import { EXTENSIONS, type ParsedCertificate } from '../x509/certificate.js';
import { type Ber, itemsOf, readOid } from '../x509/ber.js';
import { readInteger, valueOf, withTag } from '../x509/parts.js';
import { isSelfIssued } from './issuers.js';

const ANY = '2.5.29.32.0';

function listOf({ extensions }: ParsedCertificate, id: string): Ber[] {
  const value = valueOf(extensions, id);
  return value ? itemsOf(value) : [];
}

/** How many more certificates may follow before a constraint applies. */
const skipOf = (element: Ber | undefined) =>
  element ? Math.max(0, Number(readInteger(element, element.tag))) : Infinity;

/** The policies that the next certificate may carry on. */
function afterMappings(valid: Set<string>, mappings: string[][], mayMap: boolean): Set<string> {
  const mapped = new Set(mappings.map(([from]) => from));
  const kept = [...valid].filter((policy) => !mapped.has(policy));
  const reached = mappings.filter(([from = '']) => mayMap && (valid.has(from) || valid.has(ANY)));
  return new Set([...kept, ...reached.map(([, to = '']) => to)]);
}

/** `chain` runs from the certificate that the anchor issued down to the end entity. */
export function policiesHold(chain: ParsedCertificate[]): boolean {
  let expected = new Set([ANY]);
  let [explicit, mapping, anyPolicy] = [Infinity, Infinity, Infinity];
  for (const [index, certificate] of chain.entries()) {
    const isLast = index === chain.length - 1;
    const step = !isLast && isSelfIssued(certificate) ? 0 : 1;
    const stated = listOf(certificate, EXTENSIONS.certificatePolicies).map((policy) => readOid(itemsOf(policy)[0]));
    const valid = new Set(stated.filter((policy) => policy !== ANY && (expected.has(policy) || expected.has(ANY))));
    if (stated.includes(ANY) && (anyPolicy > 0 || step === 0)) for (const policy of expected) valid.add(policy);

    const constraints = listOf(certificate, EXTENSIONS.policyConstraints);
    explicit = Math.min(explicit - step, skipOf(withTag(constraints, 0x80)));
    if (isLast) return explicit > 0 || valid.size > 0;

    const mappings = listOf(certificate, EXTENSIONS.policyMappings).map((pair) => itemsOf(pair).map(readOid));
    if (mappings.flat().includes(ANY)) return false;
    expected = afterMappings(valid, mappings, mapping > 0);
    mapping = Math.min(mapping - step, skipOf(withTag(constraints, 0x81)));
    anyPolicy = Math.min(anyPolicy - step, skipOf(valueOf(certificate.extensions, EXTENSIONS.inhibitAnyPolicy)));
  }
  return true;
}
