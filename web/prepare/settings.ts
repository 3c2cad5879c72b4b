/** Which settings each type of field has. */
import type { FieldRequest, Validation } from '../../domain/dossier/fields/schemas.js';
import { limits } from '../../domain/limits.js';
import { type EditedField, isFixed, withBox, withOptions, withRequest } from '../../domain/prepare/edits.js';
import { inside } from '../../domain/prepare/geometry.js';
import { optionName, pagesOf, signers, words } from './context.js';
import { choice, type Control, type Setting, textArea, textBox, tickBox } from './controls.js';

const names = words.properties;

const text = (property: 'label' | 'defaultValue', label: string): Setting => ({
  property,
  label,
  read: ({ request, fromPdf }) => String(request[property] ?? fromPdf?.[property] ?? ''),
  write: (field, value) => withRequest(field, { [property]: value.trim() || undefined }),
});

const invitee = () =>
  choice(
    {
      property: 'invitee',
      label: names.invitee,
      read: (field) => field.inviteeId,
      write: (field, inviteeId) => ({ ...field, inviteeId }),
    },
    () => signers.map(({ id, name }, index) => [id, `${index + 1} · ${name}`]),
  );

const flag = (property: 'required' | 'defaultValue', label: string, unsaid = false) =>
  tickBox({
    property,
    label,
    read: ({ request, fromPdf }) =>
      (request[property] ?? (property === 'required' ? unsaid : fromPdf?.defaultValue)) === true,
    write: (field, value) => withRequest(field, { [property]: value }),
  });

function withValidation(field: EditedField, changes: Validation): EditedField {
  const validation = { ...field.request.validation, ...changes };
  const isEmpty = Object.values(validation).every((value) => value === undefined);
  return withRequest(field, { validation: isEmpty ? undefined : validation });
}

const format = () =>
  choice(
    {
      property: 'validation.format',
      label: names.format,
      read: ({ request }) => request.validation?.format ?? 'any',
      // The bounds of a number are none for a date.
      write: (field, value) =>
        withValidation(field, {
          format: value === 'any' ? undefined : (value as Validation['format']),
          min: undefined,
          max: undefined,
        }),
    },
    () => Object.entries(names.formats),
  );

function bounds(type: Validation['format']): Control[] {
  if (type !== 'number' && type !== 'date') return [];
  const labels = type === 'date' ? { min: names.earliest, max: names.latest } : names;
  const parse = type === 'date' ? String : Number;
  return (['min', 'max'] as const).map((side) =>
    textBox(
      {
        property: `validation.${side}`,
        label: labels[side],
        read: ({ request }) => String(request.validation?.[side] ?? ''),
        write: (field, value) => withValidation(field, { [side]: value === '' ? undefined : parse(value) }),
      },
      { type, step: 'any' },
    ),
  );
}

const maxLength = () =>
  textBox(
    {
      property: 'maxLength',
      label: names.maxLength,
      read: ({ request }) => (request.maxLength === limits.textLength ? '' : String(request.maxLength)),
      write: (field, value) => withRequest(field, { maxLength: value === '' ? limits.textLength : Number(value) }),
    },
    { type: 'number', min: 1, max: limits.textLength, placeholder: limits.textLength },
  );

const optionLines = () =>
  textArea({
    property: 'options',
    label: names.options,
    read: ({ request }) => request.options?.join('\n') ?? '',
    write: (field, value) =>
      withOptions(
        field,
        value.split('\n').flatMap((line) => line.trim() || []),
      ),
  });

const optionAt = (index: number) =>
  textBox({
    property: `options[${index}]`,
    label: optionName(index + 1),
    read: ({ request }) => request.options?.[index] ?? '',
    write: (field, value) =>
      withOptions(field, field.request.options?.map((old, at) => (at === index ? value.trim() : old)) ?? []),
  });

const defaultOption = () =>
  choice(text('defaultValue', names.defaultValue), ({ request, fromPdf }) => {
    const options = (fromPdf?.options ?? request.options ?? []).map((option): [string, string] => [option, option]);
    // What the PDF has chosen can be changed, but not taken away.
    return fromPdf?.defaultValue === undefined ? [['', names.noDefault], ...options] : options;
  });

function ownSettings({ type, validation, options = [] }: FieldRequest, fixed: boolean): Control[] {
  const required = flag('required', names.required, true);
  switch (type) {
    case 'text':
    case 'textarea': {
      const defaultValue = (type === 'text' ? textBox : textArea)(text('defaultValue', names.defaultValue));
      return [required, defaultValue, format(), ...bounds(validation?.format), maxLength()];
    }
    case 'checkbox':
      return [flag('required', names.mustTick), flag('defaultValue', names.ticked)];
    case 'dropdown':
      return [required, ...(fixed ? [] : [optionLines()]), defaultOption()];
    case 'radio':
      return [required, defaultOption(), ...(fixed ? [] : options.map((_option, index) => optionAt(index)))];
    case 'attachment':
      return [required];
    default:
      return [];
  }
}

export function settingsOf(field: EditedField): Control[] {
  if (field.request.type === 'label') {
    const read = ({ request }: EditedField) => String(request.defaultValue ?? request.label ?? '');
    return [invitee(), textArea({ ...text('defaultValue', names.text), read })];
  }
  const label = textBox(text('label', names.label), { maxlength: limits.nameLength });
  return [invitee(), label, ...ownSettings(field.request, isFixed(field))];
}

/** The exact way to place a box, and the one that needs no dragging. */
export const positionOf = (index: number): Control[] =>
  (['x', 'y', 'width', 'height', 'page'] as const).map((side) =>
    textBox(
      {
        property: side,
        label: names[side],
        read: ({ boxes }) => String(Math.round((boxes[index]?.[side] ?? 0) * 100) / 100),
        write(field, value) {
          const old = field.boxes[index];
          const box = old && { ...old, [side]: Number(value) };
          const page = box && pagesOf(field)[box.page - 1];
          if (value === '' || !box || !page || Math.min(box.width, box.height) < 4) return field;
          return withBox(field, index, inside(box, page));
        },
      },
      { type: 'number', step: side === 'page' ? 1 : 'any', min: side === 'page' ? 1 : 0 },
    ),
  );
