/** What a format's reader finds with no trust anchor, network or clock. `judge` makes the verdict of it. */
import type { Format, Packaging, ValidationData } from '../types.js';

/** `intact`: the digests and the signature value verify. It says nothing of trust or of later changes. */
export type Integrity = 'intact' | 'broken' | 'unsupported';

export interface Checked {
  integrity: Integrity;
  /** Why it is not intact, as a sentence. */
  fault: string | null;
  /** DER. */
  certificate: Uint8Array | null;
  /** For people: `RSA-2048 with SHA-256`. */
  algorithm: string | null;
  /** A sentence for each old algorithm or short key that it rests on. */
  weaknesses: string[];
  /** The certificates and revocation data that came with it. */
  data: ValidationData;
}

export interface FoundTimestamp extends Checked {
  /** An `archive` or `document` timestamp covers all that came before it, validation data too. */
  kind: 'content' | 'signature' | 'references' | 'archive' | 'document';
  time: Date | null;
  /** For the last intact one of a PDF or a CAdES signature: the CRLs and OCSP responses that came after it, whatever their dates. */
  unsealed?: Uint8Array[];
}

export type Changes = 'none' | 'allowed' | 'suspicious';

/** One thing that a signature covers. */
export interface Covered {
  /** For people: `bytes 0 to 5120 of 9000 (revision 2)`, `the element /Order/Lines`. */
  what: string;
  /** In hex: the SHA-256 of the very bytes that were digested. */
  sha256: string;
  /** For XML: those bytes, so that a caller reads what was signed and not what stands near it. */
  content?: Uint8Array | undefined;
}

export interface Coverage {
  covers: Covered[];
  /** Nothing in the file but signatures and their validation data lies outside it. */
  coversFile: boolean;
  changesAfter: Changes;
  /** A sentence for each kind of later change, the suspicious ones first. */
  changes: string[];
  /** The name of its PDF field, or its XML `Id`. */
  field: string | null;
}

export interface FoundSignature extends Checked, Coverage {
  packaging: Packaging;
  claimedTime: Date | null;
  claimedName: string | null;
  reason: string | null;
  location: string | null;
  /** The OID of its signature policy. */
  policy: string | null;
  profile: string | null;
  /** The DocMDP level, if it certifies a PDF. */
  certification: 1 | 2 | 3 | null;
  /** Its own and, in a PDF, each later document timestamp. Innermost first. */
  timestamps: FoundTimestamp[];
  countersignatures: FoundSignature[];
}

export interface Findings {
  /** `timestamp` is a TSR, a bare token or a TSD. */
  format: Format | 'timestamp';
  /** In signing order. */
  signatures: FoundSignature[];
  documentTimestamps: (FoundTimestamp & Coverage)[];
  /** What the file holds for all of its signatures, such as a PDF's DSS. */
  data: ValidationData;
  /** Faults of the file that belong to no one signature. */
  problems: string[];
}
