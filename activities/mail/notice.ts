/** Something that one person is told about a dossier. */
export type Notice = {
  to: { name: string };
  organization: string;
  dossier: string;
  timeZone: string;
} & (
  | {
      kind: 'invite' | 'reminder';
      link: string;
      readOnly: boolean;
      /** Who passed the request on to them. */
      delegatedBy: string | null;
      message: string | null;
      expiresAt: string;
      /** Counts from 1. */
      round: number;
    }
  | { kind: 'approved'; by: string; readOnly: boolean; done: number; total: number }
  | {
      kind: 'declined' | 'returned';
      by: string;
      reason: string;
      /** Others of their group can still answer. */ goesOn: boolean;
    }
  | { kind: 'delegated'; by: string; invitee: string; reason: string | null }
  /** `others`: how many more waiting dossiers the code stands for. */
  | { kind: 'code'; code: string; minutes: number; others: number }
  /** `attached`: the signed files come with the message. */
  | { kind: 'completed'; link: string | null; attached: boolean }
  | { kind: 'cancelled' }
  | { kind: 'expired' }
  | { kind: 'inviteExpired' | 'blocked'; invitee: string }
  | { kind: 'undeliverable'; invitee: string; address: string }
);
