// What signatures forbid: DocMDP and FieldMDP (ISO 32000-2, 12.8.2.2, 12.8.2.4 and 12.7.5.5).
import type { PDFDict } from 'pdf-lib';
import type { Field } from './fields.js';
import type { Values } from './values.js';

export interface Lock {
  /** Set when it locks the named fields only; otherwise it locks all but them, and so any new field too. */
  include: boolean;
  names: Set<string>;
  level: number | undefined;
}

export interface Restrictions {
  /** The DocMDP level of each certification. */
  levels: number[];
  locks: Lock[];
}

/** The parameters of a signature's references that use `method`. */
export function transforms(values: Values, signature: PDFDict | undefined, method: string): (PDFDict | undefined)[] {
  return values
    .oneOrMany(signature, 'Reference')
    .map((reference) => values.asDict(reference))
    .filter((reference) => values.name(reference, 'TransformMethod') === method)
    .map((reference) => values.dict(reference, 'TransformParams'));
}

export function readLock(values: Values, dict: PDFDict): Lock {
  const action = values.name(dict, 'Action');
  const names = action === 'All' ? [] : values.items(dict, 'Fields').map((name) => values.asText(name) ?? '');
  return { include: action !== 'All' && action !== 'Exclude', names: new Set(names), level: values.number(dict, 'P') };
}

/** Naming a field names its descendants too. */
export function covers({ include, names }: Lock, name: string): boolean {
  for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) {
    if (names.has(name.slice(0, end))) return include;
  }
  return !include;
}

/** What the certification and the signed ones among these fields have put into force. */
export function restrictionsOf(values: Values, catalog: PDFDict, fields: Field[]): Restrictions {
  const signed = fields.filter((field) => field.signature);
  const certifying = values.dict(values.dict(catalog, 'Perms'), 'DocMDP');
  const levels = [certifying, ...signed.map((field) => field.signature)]
    .flatMap((signature) => transforms(values, signature, 'DocMDP'))
    .map((parameters) => values.number(parameters, 'P') ?? 2);
  if (certifying && levels.length === 0) levels.push(2);
  const locks = signed
    .flatMap(({ dict, signature }) => [values.dict(dict, 'Lock'), ...transforms(values, signature, 'FieldMDP')])
    .flatMap((dict) => (dict ? [readLock(values, dict)] : []));
  return { levels, locks };
}
