import { type Wording, wordingFor } from '../../domain/wording/index.js';

export interface Looks {
  /** The words and the brand in which an organization, or with null the service itself, speaks to this locale. */
  wordingOf(organizationId: string | null, locale?: string): Promise<Wording>;
}

export async function openLooks(_brandings: unknown, _overlayDir: string | undefined): Promise<Looks> {
  return { wordingOf: async (_organizationId, locale) => wordingFor(locale) };
}
