// Changes that can be made only while nobody has signed.
import { assign, dictOf, entryOf } from '../objects.js';
import type { FormEditor } from './form-editor.js';
import { settleAppearances } from './need-appearances.js';
import type { Permissions } from './permissions.js';
import { tidyFields } from './tidy-fields.js';
import { tidyMetadata } from './tidy-metadata.js';

/** /SigFlags: the form has signature fields, and must be saved by appending. */
const SIGNED_AND_APPEND_ONLY = 3;

export async function readyForSignatures(editor: FormEditor, permissions: Permissions): Promise<void> {
  const { store, catalog } = editor.pdf;
  tidyMetadata(editor);
  tidyFields(editor);
  await settleAppearances(editor, permissions);
  // Where there is XFA, Acrobat draws the form from it and leaves out our fields. The pages and fields say the same.
  editor.updateForm({ SigFlags: SIGNED_AND_APPEND_ONLY, XFA: undefined });

  // New fields void Adobe's usage rights, and Reader warns of a changed file while they are listed.
  if (entryOf(catalog, 'Perms')) editor.updateCatalog({ Perms: undefined });

  // ETSI EN 319 142-1, 5.6: PAdES is an extension of PDF 1.7.
  const extensions = store.dict(catalog, 'Extensions')?.clone() ?? dictOf({});
  if (entryOf(extensions, 'ESIC')) return;
  assign(extensions, { ESIC: { BaseVersion: '1.7', ExtensionLevel: 2 } });
  editor.updateCatalog({ Extensions: extensions });
}
