/** A file in the store, and the versions that signing and renewing make of it. */

/** A signed PDF is its upload followed by one stored tail, so a signature costs kilobytes, whatever the file's size. */
export interface Revision {
  hash: string;
  size: number;
  tail: string;
  /** The tail is all of it: XAdES and CAdES do not append. */
  isWhole?: true;
}

export interface StoredFile {
  hash: string;
  size: number;
  signed?: Revision | null;
  /** The file after each renewal of its archive timestamp, oldest first. */
  renewals?: Revision[] | undefined;
}

/** Null while it is as it was stored. */
export const latestOf = ({ signed, renewals }: StoredFile): Revision | null => renewals?.at(-1) ?? signed ?? null;

export const sizeOf = (file: StoredFile): number => (latestOf(file) ?? file).size;

export const renewedHashesOf = ({ renewals = [] }: StoredFile): string[] => renewals.map(({ hash }) => hash);

/** Each copy of the finished file that someone may hold. */
export const finalHashesOf = (file: StoredFile): string[] => [(file.signed ?? file).hash, ...renewedHashesOf(file)];
