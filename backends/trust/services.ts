import type { RevocationSource, Timestamper, TrustAnchor } from '../../trust/types.js';

/** What long-term signatures and validation need of the world. */
export interface TrustServices {
  /**
   * The built-in roots, and the operator's files and trusted lists. With an organization, also the roots that it gave
   * for its TSAs, which are trusted for timestamps alone.
   */
  trustAnchors(organizationId?: string): Promise<TrustAnchor[]>;
  /** The built-in CA answers for its own certificates with no network. Others' answers are fetched and cached. */
  revocation: RevocationSource;
  /** The organization's TSAs by priority, or those named in that order. With none, the built-in one. */
  timestamperOf(organizationId: string, names?: string[]): Promise<Timestamper>;
}
