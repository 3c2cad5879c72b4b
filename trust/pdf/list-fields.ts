import { describeField, readNamedFields } from './form/named-fields.js';
import { readPermissions } from './form/permissions.js';
import { openPdf } from './reader/open.js';
import type { FormField, OpenOptions } from './types.js';

/** The file's own fields that hold a value, in the order of its form. */
export function listFields(bytes: Uint8Array, options: OpenOptions = {}): FormField[] {
  const pdf = openPdf(bytes, options);
  const fields = [...readNamedFields(pdf, readPermissions(pdf)).values()];
  return fields.map((field) => describeField(pdf, field, fields));
}
