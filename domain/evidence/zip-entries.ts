/** What a dossier's ZIP holds. It is written and checked by these names, so changing one needs a new `sealed` version. */
import { fileNameOf } from '../dossier/files.js';
import { safeName } from '../file-names.js';
import type { SignerAttachment } from './sealed.js';
import type { RoundStory, Story } from './story.js';

export const REPORT_ENTRY = 'audit-report.pdf';
export const EVENTS_ENTRY = 'events.json';
/** The seal names each file as it was completed. Here it stands again, with its archive timestamp renewed. */
export const RENEWED_FOLDER = 'renewed/';

export interface ZipEntry {
  path: string;
  hash: string;
}

/** Windows drops a dot or a space from the end of a name, which can leave one that it reserves. */
const segment = (name: string): string =>
  safeName(safeName(name.replaceAll(/\p{Cc}/gu, '')).replace(/[. ]+$/, '')) || '_';

/** Gives each file a path of its own, also where letter case and the form of accents do not count. */
export function pathMaker(): (folder: string, name: string, mark?: string) => string {
  const taken = new Set([REPORT_ENTRY, EVENTS_ENTRY]);
  const copies = new Map<string, number>();
  const keyOf = (path: string): string => path.normalize('NFC').toUpperCase().toLowerCase();
  return (folder, name, mark = '') => {
    const extension = /\.[A-Za-z0-9]{1,10}$/.exec(name)?.[0] ?? '';
    const stem = folder + segment(name.slice(0, name.length - extension.length)) + mark;
    const first = keyOf(stem + extension);
    for (let copy = copies.get(first) ?? 1; ; copy++) {
      const path = `${stem}${copy > 1 ? ` (${copy})` : ''}${extension}`;
      if (taken.has(keyOf(path))) continue;
      taken.add(keyOf(path));
      copies.set(first, copy);
      return path;
    }
  };
}

/** A file that lacks some of its signatures says so in its name, which stays with it when it is copied out. */
export const NOT_COMPLETED = ' (not completed)';

/** All but the report and the events. */
export function zipEntriesOf({ rounds }: Story, signerAttachments: SignerAttachment[]): ZipEntry[] {
  const pathOf = pathMaker();
  const entriesOf = ({ number, isCompleted, files, attachments, people }: RoundStory): ZipEntry[] => {
    const [folder, mark] = isCompleted ? ['', ''] : [`round-${number}/`, NOT_COMPLETED];
    return [
      ...files.map((file) => ({
        path: pathOf(folder, fileNameOf(file, file.lastHash !== file.hash), mark),
        hash: file.lastHash,
      })),
      ...attachments.map(({ name, hash }) => ({ path: pathOf(`${folder}attachments/`, name), hash })),
      ...people.flatMap((person, index) => {
        const theirs = `${folder}signer-attachments/${segment(`${index + 1} ${person.name}`)}/`;
        return signerAttachments
          .filter(({ round, inviteeId }) => round === number && inviteeId === person.id)
          .map(({ name, hash }) => ({ path: pathOf(theirs, name), hash }));
      }),
    ];
  };
  const certificates = rounds.flatMap(({ signatures }) => signatures.map(({ data }) => data.certificate));
  const chains = new Map(certificates.map(({ chain, fingerprint }) => [chain, fingerprint]));
  return [
    ...rounds.toReversed().flatMap(entriesOf),
    ...[...chains].map(([hash, fingerprint]) => ({
      path: pathOf('certificates/', `${fingerprint.slice(0, 16)}.pem`),
      hash,
    })),
  ];
}
