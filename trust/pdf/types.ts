import type { Signer } from '../signer.js';
import type { LevelOptions, Statement } from '../types.js';

/** Points from the top left of the page as it is displayed. Pages count from 1. */
export interface Box {
  page: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

/** In points, as displayed: after /Rotate, /CropBox and /UserUnit. */
export interface PageSize {
  width: number;
  height: number;
}

export interface OpenOptions {
  password?: string | undefined;
}

export interface PdfFacts {
  pages: PageSize[];
  encrypted: boolean;
  /** How many signatures it has already. */
  signatures: number;
  /** The DocMDP level of its certification. Level 1 is refused, so it never appears here. */
  certification: 2 | 3 | null;
  /** Set when a signature's field lock leaves room for only so many more. `prepareFields` refuses more slots. */
  signaturesLeft?: number;
}

export interface PlacedField {
  id: string;
  /** A `signature` may carry the signer's cryptographic signature; a `mark` is initials; a `toggle` is ticked or chosen. */
  kind: 'signature' | 'mark' | 'text' | 'toggle';
  boxes: Box[];
}

/** A field that came with the file. */
export interface FormField {
  name: string;
  type: 'text' | 'textarea' | 'checkbox' | 'radio' | 'dropdown' | 'signature';
  label: string | null;
  required: boolean;
  options: string[];
  value: string | boolean | null;
  maxLength: number | null;
  /** A radio has one for each option. */
  boxes: Box[];
  /** Why it cannot be filled. */
  obstacle: 'readOnly' | 'locked' | 'signed' | 'hidden' | 'unsupported' | null;
  /** The fields that signing this one locks. */
  locks: string[];
  /** Signing this one restricts every later signature. */
  closes: boolean;
}

/** Gives the value with this `id` to the file's own field of this `name`. */
export interface NamedPlace {
  id: string;
  name: string;
}

/** The fields of one signer. With none, the signature is invisible. */
export interface Slot {
  id: string;
  fields: PlacedField[];
  named?: NamedPlace[];
}

/** What a box shows. */
export type Content =
  | { kind: 'text'; text: string; multiline?: boolean }
  | { kind: 'handwriting'; text: string }
  | { kind: 'image'; png: Uint8Array }
  | { kind: 'check'; checked: boolean }
  /** From 0: one of a field's boxes, or of a named field's options. -1 is none of the boxes. */
  | { kind: 'option'; index: number };

/** What a signer puts on the pages. */
export interface Filling {
  /** A slot that `prepareFields` added. With neither this nor `field`, an invisible field is added and signed. */
  slot?: Slot | undefined;
  /** The name of an empty signature field of the file's own. It shows the value under that name, or the signer's name. */
  field?: string | undefined;
  /** By field id. A field with no value stays empty. */
  values?: Record<string, Content> | undefined;
  /** Small lines of text under a visible signature. */
  caption?: string[] | undefined;
  name?: string | undefined;
}

/** The fields that may not change after a signature: all, those that are named, or all but those. */
export interface FieldLock {
  action: 'all' | 'include' | 'exclude';
  fields?: string[] | undefined;
}

export interface Restrictions {
  /** For a file's first signature. 1 allows no change, 2 filling and signing, and 3 annotations too. */
  certification?: 1 | 2 | 3 | undefined;
  lock?: FieldLock | undefined;
}

export interface PadesTerms extends OpenOptions, Statement, Filling, Restrictions {}

export interface SignOptions extends PadesTerms, LevelOptions {
  signer: Signer;
}

export interface SignatureField {
  name: string;
  /** Null while it is empty. */
  holds: 'signature' | 'timestamp' | null;
  signable: boolean;
  /** As the signature claims it. */
  signerName: string | null;
  /** None for an invisible field. */
  boxes: Box[];
  /** The fields that its signature locks. */
  locks: string[];
}

export interface SignResult {
  /** The bytes that were given, followed by the new revisions. */
  bytes: Uint8Array;
  /** The ids of the fields that a certification or a lock kept from being shown. */
  hiddenFields: string[];
}
