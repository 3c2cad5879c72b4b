/** A stamp is a signature that the organization makes by itself, before or after a round's signers. */
import type { Setback } from '../lifecycle.js';
import type { Instant } from '../time.js';

export const moments = ['before', 'after'] as const;

/** Its boxes are in the round's layout, as fields whose `inviteeId` is the stamp's id. */
export interface StampTerms {
  id: string;
  name: string;
  when: (typeof moments)[number];
  /** Null for whichever key is the seal by then. */
  key: { id: string; name: string } | null;
  reason: string | null;
  /** The hash under which the file store holds its PNG. */
  image: string | null;
  /** Null for all of the round's. */
  fileId: string | null;
  /** Who asked for it, for the key's log. */
  apiKeyId: string;
}

export interface Stamp extends StampTerms {
  stampedAt: Instant | null;
  setback: Setback | null;
}

export const goesOn = ({ fileId }: Pick<StampTerms, 'fileId'>, id: string): boolean => (fileId ?? id) === id;

/** Those that are yet to be made, in the order of the request. */
export const stampsLeft = ({ stamps = [] }: { stamps?: Stamp[] }, when: Stamp['when']): Stamp[] =>
  stamps.filter((stamp) => stamp.when === when && stamp.stampedAt === null);
