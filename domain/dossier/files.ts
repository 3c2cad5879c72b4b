/** A dossier's files: what each is called, and which are finished. */
import { safeName } from '../file-names.js';
import type { StoredFile } from '../stored-file.js';
import type { Instant } from '../time.js';
import type { Dossier, FileTerms } from './state.js';

type Named = Pick<FileTerms, 'name' | 'format' | 'contentType'>;

/** A PDF's name has no extension on record. A CAdES signature wraps its file. */
export function fileNameOf({ name, format }: Named, isSigned: boolean): string {
  if (format === undefined) return `${name}.pdf`;
  return format === 'cades' && isSigned ? `${name}.p7m` : name;
}

/** For a download or a mail's attachment. `mark` goes before the extension. */
export function describeFile(file: Named & StoredFile, mark = ''): { name: string; type: string } {
  const isSigned = !!file.signed;
  const whole = fileNameOf(file, isSigned);
  const extension = (file.format === 'cades' ? /(\.\w{1,10})?(\.p7m)?$/ : /(\.\w{1,10})?$/).exec(whole)?.[0] ?? '';
  return {
    name: safeName(whole.slice(0, whole.length - extension.length)) + mark + extension,
    type: file.format === 'cades' && isSigned ? 'application/pkcs7-mime' : (file.contentType ?? 'application/pdf'),
  };
}

/** Those whose archive timestamps are kept alive: a completed dossier's documents, then the report. */
export function finishedFiles({ state, round, report }: Dossier): (StoredFile & Partial<FileTerms>)[] {
  const documents = state === 'completed' ? round.files.filter(({ signed }) => signed) : [];
  return report ? [...documents, report] : [];
}

export const renewAtOf = ({ report, protection }: Dossier): Instant | null => (report && protection?.renewAt) ?? null;
