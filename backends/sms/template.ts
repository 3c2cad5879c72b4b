/** A request to an SMS gateway, made from the operator's template. Each value is escaped for where it stands. */
import type { HttpRequest } from '../http/client.js';
import type { Sms } from './sms.js';

export interface RequestTemplate {
  url: string;
  method: HttpRequest['method'];
  /** With names in lower case. */
  headers: Record<string, string>;
  body: string | undefined;
}

const PLACEHOLDER = /\{([a-z]\w*)\}/gi;
export const PLACEHOLDERS = ['to', 'digits', 'text', 'id'];

export const placeholdersIn = (template: string): string[] =>
  Array.from(template.matchAll(PLACEHOLDER), ([, name = '']) => name);

const escapes = {
  url: encodeURIComponent,
  json: (value: string) => JSON.stringify(value).slice(1, -1),
  xml: (value: string) =>
    value
      .replaceAll(/(?![\t\n\r])\p{Cc}|[\ufffe\uffff]/gu, ' ')
      .replaceAll(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`),
  header: (value: string) => value.replaceAll(/[^ -$&-~]+/gu, encodeURIComponent),
  text: (value: string) => value,
};

function contentTypeOf({ headers, body = '' }: RequestTemplate): string {
  if (headers['content-type']) return headers['content-type'];
  if (/^[{[]/.test(body)) return 'application/json';
  return body.startsWith('<') ? 'application/xml; charset=utf-8' : 'application/x-www-form-urlencoded';
}

/** Undefined for a content type whose escaping is not known. */
export function bodyFormatOf(template: RequestTemplate): keyof typeof escapes | undefined {
  const type = contentTypeOf(template).toLowerCase();
  if (type.startsWith('text/plain')) return 'text';
  if (type.startsWith('application/x-www-form-urlencoded')) return 'url';
  return (['json', 'xml'] as const).find((format) => type.split(';')[0]?.trim().endsWith(format));
}

export function fillRequest(template: RequestTemplate, { id, to, text }: Sms): RequestTemplate {
  // A lone surrogate has no UTF-8.
  const values: Record<string, string> = { id, to, digits: to.replace('+', ''), text: Buffer.from(text).toString() };
  const fill = (source: string, place: keyof typeof escapes): string =>
    source.replaceAll(PLACEHOLDER, (_whole, name: string) => escapes[place](values[name] ?? ''));

  const headers = Object.fromEntries(
    Object.entries(template.headers).map(([name, value]) => [name, fill(value, 'header')]),
  );
  if (template.body !== undefined) headers['content-type'] = contentTypeOf(template);
  const body = template.body && fill(template.body, bodyFormatOf(template) ?? 'url');
  return { method: template.method, url: fill(template.url, 'url'), headers, body };
}
