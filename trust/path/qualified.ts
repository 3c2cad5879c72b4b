// Qualified certificates (ETSI EN 319 412-5): what one says of itself, and what a trusted list confirms.
import type { ServiceTerm } from '../types.js';
import type { QualifiedStatements } from '../validation/report.js';
import { EXTENSIONS, parseCertificate, type ParsedCertificate } from '../x509/certificate.js';
import { type Ber, itemsOf, readOid, TAG } from '../x509/ber.js';
import { readInteger, valueOf } from '../x509/parts.js';
import { termsAt } from './check-path.js';
import { attempt } from './issuers.js';

const ETSI = '0.4.0.1862.1';
const STATEMENT = { compliance: 1, limit: 2, retention: 3, qscd: 4, disclosures: 5, type: 6, legislation: 7 };
const TYPES: Record<string, QualifiedStatements['types'][number]> = {
  [`${ETSI}.6.1`]: 'signature',
  [`${ETSI}.6.2`]: 'seal',
  [`${ETSI}.6.3`]: 'website',
};

const textOf = (element: Ber | undefined) => element?.content.toString('latin1') ?? '';

/** An amount times a power of ten. */
function readLimit(value: Ber | undefined): QualifiedStatements['limit'] {
  const [currency, amount, exponent] = itemsOf(value);
  const [digits, power] = [String(readInteger(amount)), Number(readInteger(exponent))];
  if (Math.abs(power) > 30 || digits.startsWith('-')) return null;
  const padded = digits.padStart(1 - power, '0');
  return {
    currency: currency?.tag === TAG.integer ? String(readInteger(currency)).padStart(3, '0') : textOf(currency),
    amount: power >= 0 ? digits + '0'.repeat(power) : `${padded.slice(0, power)}.${padded.slice(power)}`,
  };
}

function readStatements({ extensions }: ParsedCertificate): Map<string, Ber | undefined> {
  const list = valueOf(extensions, EXTENSIONS.qualifiedStatements);
  return new Map((list ? itemsOf(list) : []).map((item) => itemsOf(item)).map(([id, value]) => [readOid(id), value]));
}

/** Statements that cannot be read claim nothing. */
export function qualifiedStatementsOf(der: Uint8Array): QualifiedStatements {
  const certificate = parseCertificate(der);
  const statements = attempt(() => readStatements(certificate));
  const has = (id: number) => statements?.has(`${ETSI}.${id}`) ?? false;
  const read = <T>(id: number, reader: (value: Ber | undefined) => T) =>
    has(id) ? attempt(() => reader(statements?.get(`${ETSI}.${id}`))) : undefined;
  return {
    // With a country's legislation, compliance is with that country's law and not the EU's (4.2.1).
    qualified: has(STATEMENT.compliance) && !has(STATEMENT.legislation),
    qscd: has(STATEMENT.qscd),
    types: read(STATEMENT.type, (value) => itemsOf(value).flatMap((type) => TYPES[readOid(type)] ?? [])) ?? [],
    legislation: read(STATEMENT.legislation, (value) => itemsOf(value).map(textOf)) ?? [],
    limit: read(STATEMENT.limit, readLimit) ?? null,
    retentionYears: read(STATEMENT.retention, (value) => Number(readInteger(value))) ?? null,
    disclosureUrls: read(STATEMENT.disclosures, (value) => itemsOf(value).map((one) => textOf(itemsOf(one)[0]))) ?? [],
  };
}

/** Whether a list gave a service of this kind the qualified status at each of these times. */
export const isListedQualified = (terms: ServiceTerm[], kind: ServiceTerm['kind'], times: Date[]): boolean =>
  times.every((time) => termsAt(terms, time).some((term) => term.kind === kind && term.qualified));
