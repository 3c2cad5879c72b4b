/** What a signer's link shows: the answer of `GET /s/{token}/dossier`, and of each act on the link. */
export interface SignerView {
  /** `open`: their turn. `waiting`: not yet. `signed`: they have, others have not, or the file is being sealed. */
  status: 'open' | 'waiting' | 'signed' | 'completed' | 'declined' | 'returned' | 'cancelled' | 'expired' | 'revoked';
  name: string;
  organization: { name: string };
  message: string | null;
  locale: string;
  timeZone: string;
  expiresAt: string;
  /** The text that a `signatureDate` field gets if they sign now. */
  today: string;
  invitee: {
    id: string;
    name: string;
    initials: string;
    readOnly: boolean;
    state: 'approved' | 'declined' | 'returned' | null;
    stateChanged: string | null;
    redirectUrl: string | null;
  };
  /** How many invitees, this one included, have approved, and how many must. */
  progress: { done: number; total: number };
  /** Empty unless the status is `open`, `signed` or `completed`. */
  files: { id: string; name: string; url: string; password: string | null; pages: { width: number; height: number }[] }[];
  /** Empty unless the status is `open`. */
  fields: {
    id: string;
    type: 'signature' | 'initials' | 'signatureDate' | 'text';
    file: string;
    label: string | null;
    required: boolean;
    defaultValue: string | null;
    maxLength: number;
    /** Points from the top left of the displayed page. Pages count from 1. */
    boxes: { page: number; x: number; y: number; width: number; height: number }[];
  }[];
}
