export type TextStyle = 'plain' | 'strong' | 'muted' | 'good' | 'bad' | 'large';

/** A paragraph in any script. A bare string is plain. */
export type Text = string | { text: string; style: TextStyle };

/** Paragraphs, one under the other. */
export type Cell = Text[];

export interface Table {
  kind: 'table';
  /** `share` is a column's part of the width. Titles are repeated on each page. */
  columns: { title?: string; share: number }[];
  rows: Cell[][];
}

export type Block =
  | Table
  | { kind: 'heading' | 'subheading' | 'paragraph'; text: string }
  /** A shaded box with a QR code of `url` beside a few short lines. */
  | { kind: 'panel'; lines: Cell; url: string };

/** A document of A4 pages. */
export interface Report {
  issuer: string;
  title: string;
  subject: string;
  /** One short line, beside the number of each page. */
  footer: string;
  blocks: Block[];
  /** JSON for programs, embedded as a file. */
  data: { name: string; json: string };
  /** Further files to embed, byte for byte. */
  attachments?: { name: string; type: string; bytes: Uint8Array }[];
}
