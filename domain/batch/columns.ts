/** The columns that a template can take, and the names that each answers to. */
import type { z } from 'zod';
import { inviteeRequest } from '../dossier/requests.js';
import { metadata } from '../metadata.js';
import type { Channel } from '../dossier/state.js';
import { readPhoneNumber } from '../phone.js';
import { line } from '../schemas.js';
import { invalid } from '../errors.js';
import { fold } from '../names.js';
import { blanksOf, faultOfValue } from '../template/prefill.js';
import type { Role, TemplateTerms } from '../template/schemas.js';
import { metadataKeysOf } from '../template/specimen.js';
import type { RowRequest } from './state.js';

export interface Column {
  /** Names that are its alone, the usual one first. */
  own: string[];
  /** Names that will do while no other column has them. */
  short: string[];
  /** Why it must be filled in, if it must. */
  need: string | null;
  /** The same, for a column that may be left out altogether. */
  needIfThere?: string | undefined;
  isName?: boolean;
  /** Puts a cell into the row's request, or throws a `Refusal`. */
  put(request: RowRequest, text: string): void;
}

export interface Setting {
  /** Whether a role's assurance level or provider calls for this address. */
  needs?: (role: Role, way: Channel) => boolean;
  channel: Channel | null;
  defaultCountry: string | null;
}

const refuse = (message: string): never => {
  throw invalid([{ path: '', message }]);
};

function checked<T>(schema: z.ZodType<T>, text: string): T {
  const result = schema.safeParse(text);
  return result.success ? result.data : refuse(result.error.issues[0]?.message ?? 'Is not valid.');
}

const oneLine = (text: string): string => text.replaceAll(/\s+/g, ' ');

function inviteeIn({ invitees }: RowRequest, { name }: Role): RowRequest['invitees'][number] {
  if (!invitees.some(({ role }) => role === name)) invitees.push({ role: name });
  return invitees.find(({ role }) => role === name) as RowRequest['invitees'][number];
}

function readName(text: string): string {
  // Excel writes one for each letter that its code page lacks.
  if (text.includes('?')) refuse('Has "?" in place of a letter. Type it again, and save as "CSV UTF-8".');
  return checked(inviteeRequest.shape.name, oneLine(text));
}

function readPhone(text: string, country: string | null): string {
  // Read as a phone number, 612345678.0 would gain a digit.
  if (/^\d+[.,]0{1,2}$/.test(text))
    refuse('Was saved as a decimal number. Format the column as Text and type it again.');
  return readPhoneNumber(checked(inviteeRequest.shape.phoneNumber.unwrap(), oneLine(text)), country, '');
}

function readLocale(text: string): string {
  const tag = checked(inviteeRequest.shape.locale.unwrap(), text);
  // "German" is a well-formed tag, of no language.
  return /^[a-z]{2,3}(-|$)/i.test(tag) ? tag : refuse('Must be a language tag, such as de or en-US.');
}

function personColumns(role: Role, { channel, defaultCountry, needs }: Setting): Column[] {
  const need = (way: Channel): string | null => {
    if (role.authenticationMethods.includes(`otp_${way}`)) return 'The one-time code is sent to it.';
    if (needs?.(role, way)) return 'They cannot confirm who they are without it.';
    return channel === way ? `The invite is sent to it, since channel is ${way}.` : null;
  };
  const column = (
    property: 'name' | 'email' | 'phoneNumber' | 'locale',
    short: string[],
    why: string | null,
    read: (text: string) => string,
  ): Column => ({
    own: short.map((name) => `${role.name} ${name}`),
    short,
    need: why,
    isName: property === 'name',
    put: (request, text) => void (inviteeIn(request, role)[property] = read(text)),
  });
  const phones = ['phone', 'phone number', 'mobile', 'mobile number', 'mobile phone', 'telephone'];
  return [
    column('name', ['name', 'full name'], 'Each person needs a name.', readName),
    column('email', ['email', 'email address', 'mail'], need('email'), (text) =>
      checked(inviteeRequest.shape.email.unwrap(), text.replace(/^mailto:/i, '')),
    ),
    column('phoneNumber', phones, need('sms'), (text) => readPhone(text, defaultCountry)),
    column('locale', ['locale', 'language'], null, readLocale),
  ];
}

function fieldColumns(role: Role): Column[] {
  return [...blanksOf(role).values()].map((blank) => ({
    own: [`${role.name} field ${blank.label}`],
    short: [blank.label, `${role.name} ${blank.label}`],
    need: null,
    needIfThere: blank.fields.some(({ type, defaultValue }) => type === 'label' && defaultValue === undefined)
      ? `The document would say "${blank.label}" in its place.`
      : undefined,
    put(request, text) {
      const fault = faultOfValue(blank, text);
      if (fault !== undefined) refuse(fault);
      const invitee = inviteeIn(request, role);
      invitee.values = { ...invitee.values, [blank.label]: text };
    },
  }));
}

export const metadataColumn = (key: string, need: string | null = null): Column => ({
  own: [`metadata.${key}`],
  short: [key],
  need,
  put(request, text) {
    request.metadata = { ...request.metadata, [key]: String(checked(metadata.valueType, text)) };
  },
});

const reference = line();

export class Columns {
  readonly all: Column[];
  private readonly byName = new Map<string, Column[]>();

  constructor(template: TemplateTerms, setting: Setting) {
    const isMandatory = (key: string): boolean =>
      template.mandatoryMetadata.includes(key) && !Object.hasOwn(template.metadata, key);
    this.all = [
      ...template.roles.filter(({ person }) => !person).flatMap((role) => personColumns(role, setting)),
      {
        own: ['reference'],
        short: [],
        need: null,
        put: (request, text) => void (request.reference = checked(reference, oneLine(text))),
      },
      ...metadataKeysOf(template).map((key) =>
        metadataColumn(key, isMandatory(key) ? 'The template requires it.' : null),
      ),
      ...template.roles.flatMap(fieldColumns),
    ];
    for (const column of this.all) for (const name of column.own) this.byName.set(fold(name), [column]);
    const owned = new Set(this.byName.keys());
    for (const column of this.all) {
      for (const name of new Set(column.short.map(fold))) {
        if (!owned.has(name)) this.byName.set(name, [...(this.byName.get(name) ?? []), column]);
      }
    }
    this.byName.delete('');
  }

  /** More than one when the heading is ambiguous. */
  named(heading: string): Column[] {
    return this.byName.get(fold(heading)) ?? [];
  }

  /** The folded names that headings are compared with. */
  names(): string[] {
    return [...this.byName.keys()];
  }

  /** How the header to fill in names it. */
  titleOf(column: Column): string {
    const { own, short } = column;
    // A person's column has many names, and reads best with its role.
    const plain = own.length > 1 ? [] : short;
    const isClear = (name: string): boolean => this.named(name).length === 1 && this.named(name)[0] === column;
    return plain.find(isClear) ?? own[0] ?? '';
  }
}
