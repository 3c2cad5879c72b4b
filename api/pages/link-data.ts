import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { Wording } from '../../domain/wording/index.js';
import type { Markup } from '../../domain/wording/markup.js';
import { pageData } from './layout.js';

/** One look at a signer's link. */
export interface Visit {
  view: SignerView;
  dossierId: string;
  /** The link's own. */
  path: string;
}

/** What web/link/data.ts reads, with the parts of the catalog that this page's script needs. */
export function linkData(wording: Wording, { view, dossierId }: Visit, parts: (keyof Wording)[] = []): Markup {
  const words = (['locale', 'code', 'stepUp', 'signIn', 'trouble', ...parts] as const).map(
    (part) => [part, wording[part]] as const,
  );
  const { embedOrigins } = wording.brand;
  return pageData({ view, dossierId, embedOrigins, now: Date.now(), wording: Object.fromEntries(words) });
}
