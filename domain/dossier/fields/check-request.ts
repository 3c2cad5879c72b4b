/** Whether a field's terms make sense together, so that its signer can meet them. */
import { RE2JS } from 're2js';
import type { InputError } from '../../errors.js';
import type { FieldRequest, FieldType } from './schemas.js';
import { faultInText } from './text-faults.js';

/** Matching costs this many steps a character. */
const MAX_PATTERN_STEPS = 5000;

export const isText = (type: FieldType): boolean => type === 'text' || type === 'textarea';
export const isChoice = (type: FieldType): boolean => type === 'radio' || type === 'dropdown';
export const isRequired = ({ type, required }: FieldRequest): boolean => required ?? type !== 'checkbox';

export function faultsOfRequest(request: FieldRequest): InputError[] {
  const faults = [...faultsOfOptions(request), ...faultsOfValidation(request)];
  const message = faults.length === 0 ? faultOfDefault(request) : undefined;
  return message === undefined ? faults : [{ path: 'defaultValue', message }];
}

function* faultsOfOptions({ type, options = [] }: FieldRequest): Generator<InputError> {
  if (!isChoice(type)) {
    if (options.length > 0) yield { path: 'options', message: 'Only a radio or a dropdown has options.' };
  } else if (options.length === 0) {
    yield { path: 'options', message: `A ${type} needs options.` };
  } else if (new Set(options).size < options.length) {
    const index = options.findIndex((option, at) => options.indexOf(option) < at);
    yield { path: `options[${index}]`, message: 'Is listed twice.' };
  }
}

function* faultsOfValidation({ type, validation = {}, maxLength }: FieldRequest): Generator<InputError> {
  const { format, pattern, min, max, minLength = 0 } = validation;
  if (!isText(type) && Object.keys(validation).length > 0) {
    yield { path: 'validation', message: 'Only a text or a textarea is validated.' };
    return;
  }
  for (const [name, bound] of Object.entries({ min, max })) {
    const needed = typeof bound === 'number' ? 'number' : 'date';
    if (bound !== undefined && format !== needed)
      yield { path: `validation.${name}`, message: `Is a ${needed}, so format must be "${needed}".` };
  }
  if (min !== undefined && max !== undefined && min > max) yield { path: 'validation.min', message: 'Is above max.' };
  if (minLength > maxLength) yield { path: 'validation.minLength', message: `Is above maxLength, ${maxLength}.` };
  const message = pattern === undefined ? undefined : faultOfPattern(pattern);
  if (message !== undefined) yield { path: 'validation.pattern', message };
}

function faultOfPattern(pattern: string): string | undefined {
  try {
    const steps = RE2JS.compile(pattern).programSize();
    return steps > MAX_PATTERN_STEPS
      ? 'Repeats too much. Use smaller counts, with minLength and maxLength.'
      : undefined;
  } catch (error) {
    return `Is not a pattern (${(error as Error).message}). Use RE2 syntax, which has no lookaround or backreference.`;
  }
}

function faultOfDefault(request: FieldRequest): string | undefined {
  const { type, defaultValue, label, options = [], maxLength } = request;
  if (type === 'label' && (defaultValue ?? label ?? '') === '') return 'A label needs its text, here or in label.';
  if (defaultValue === undefined) return undefined;
  if (type === 'checkbox') return typeof defaultValue === 'boolean' ? undefined : 'Must be true or false.';
  if (typeof defaultValue === 'boolean') return 'Must be text. Only a checkbox takes true or false.';
  if (isChoice(type)) return options.includes(defaultValue) ? undefined : 'Must be one of the options.';
  if (!isText(type) && type !== 'label') return `A field of the type ${type} has no default. Leave it out.`;
  return faultInText({ maxLength, validation: request.validation ?? null }, defaultValue);
}
