/** Something that one person is told about a dossier. */
export type Notice = {
  to: { name: string };
  organization: string;
  dossier: string;
  locale: string;
  timeZone: string;
} & (
  | {
      kind: 'invite' | 'reminder';
      link: string;
      readOnly: boolean;
      message: string | null;
      expiresAt: string;
      /** Counts from 1. */
      round: number;
    }
  | { kind: 'approved'; by: string; readOnly: boolean; done: number; total: number }
  | { kind: 'declined' | 'returned'; by: string; reason: string }
  /** Invitees get their link, to download; owners get none. */
  | { kind: 'completed'; link: string | null }
  | { kind: 'cancelled' }
  | { kind: 'expired' }
  | { kind: 'inviteExpired'; invitee: string }
  | { kind: 'undeliverable'; invitee: string; address: string }
);
