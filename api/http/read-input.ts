/** Checks JSON or a query against its schema: `null` is absent, a misspelling is refused, the rest is ignored. */
import { z } from 'zod';
import { type InputError, invalid } from '../../domain/errors.js';
import { isObject } from '../../domain/is-object.js';
import { fold, isNear } from '../../domain/names.js';

interface Findings {
  errors: InputError[];
  ignored: string[];
}

export function readInput<T>(schema: z.ZodType<T>, input: unknown, ignored: string[]): T {
  const findings: Findings = { errors: [], ignored };
  const result = schema.safeParse(tidy(schema, input, [], findings), { error: explain });
  const issues = result.error?.issues ?? [];
  const errors = [...findings.errors, ...issues.map(({ path, message }) => ({ path: pathOf(path), message }))];
  if (!result.success || errors.length > 0) throw invalid(errors);
  return result.data;
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'Is required.';
  if (issue.code === 'invalid_value') return `Must be one of: ${issue.values.join(', ')}.`;
  if (issue.code === 'invalid_key') return `The key is not valid. ${issue.issues[0]?.message ?? ''}`;
  if (issue.code === 'too_small' && issue.origin === 'number') {
    return `Must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`;
  }
  if (issue.code === 'too_big' && issue.origin === 'number') return `Must be at most ${issue.maximum}.`;
  if (issue.code !== 'invalid_type') return undefined;
  const kind = { int: 'whole number', record: 'object' }[issue.expected as string] ?? issue.expected;
  return `Must be ${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}.`;
}

const pathOf = (path: PropertyKey[]): string =>
  path.map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`)).join('');

function tidy(schema: z.core.$ZodType, value: unknown, path: PropertyKey[], findings: Findings): unknown {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNonOptional || schema instanceof z.ZodDefault) {
    return tidy(schema.unwrap(), value, path, findings);
  }
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item, index) => tidy(schema.element, item, [...path, index], findings));
  }
  if (!isObject(value) || schema instanceof z.ZodUnknown) return value;
  if (schema instanceof z.ZodUnion) {
    // The form that knows most of its properties is the one that was meant.
    const known = ({ shape }: z.ZodObject): number =>
      Object.keys(value).filter((key) => Object.hasOwn(shape, key)).length;
    const [option] = schema.options.filter((one) => one instanceof z.ZodObject).toSorted((a, b) => known(b) - known(a));
    return option ? tidy(option, value, path, findings) : value;
  }

  const tidied: [string, unknown][] = [];
  for (const [key, item] of Object.entries(value).filter(([, candidate]) => candidate !== null)) {
    if (schema instanceof z.ZodRecord) {
      tidied.push([key, tidy(schema.valueType, item, [...path, key], findings)]);
    } else if (!(schema instanceof z.ZodObject)) {
      return value;
    } else if (Object.hasOwn(schema.shape, key)) {
      // Forms and spreadsheets send what was left blank.
      if (item === '') continue;
      tidied.push([key, tidy(schema.shape[key] as z.ZodType, item, [...path, key], findings)]);
    } else {
      const meant = isEcho(key, value)
        ? undefined
        : Object.keys(schema.shape).find((known) => isNear(fold(key), fold(known)));
      if (meant === undefined) findings.ignored.push(pathOf([...path, key]));
      else findings.errors.push({ path: pathOf([...path, key]), message: `Is not known: did you mean "${meant}"?` });
    }
  }
  return Object.fromEntries(tidied);
}

/** A caller may send back what it read. Alone, `expiresAt` would be a deadline that silently did not hold. */
const isEcho = (key: string, siblings: object): boolean => key === 'expiresAt' && 'expiresIn' in siblings;
