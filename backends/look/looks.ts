/** Lays the overlay over what is built in, and an organization's branding over both. */
import { extname } from 'node:path';
import { type Brand, stylesheetOf, type Theme } from '../../domain/branding/brand.js';
import { BUILT_IN_PALETTE, paletteOf } from '../../domain/branding/palette.js';
import type { Branding } from '../../domain/branding/schemas.js';
import { isSpoken, type Wording, wordingFor } from '../../domain/wording/index.js';
import { lineageOf } from '../../domain/wording/locales.js';
import { readOverlay } from './overlay.js';

export interface Served {
  /** A media type or a file's ending. */
  type: string;
  content: Uint8Array | string;
}

export interface Looks {
  /**
   * The words and the brand in which an organization, or with null the service itself, speaks to this locale.
   * With null it needs no database.
   */
  wordingOf(organizationId: string | null, locale?: string): Promise<Wording>;
  /** Whether the service itself has words for this locale. */
  speaks(locale: string): boolean;
  /** What is at /brand/{organizationId}/{name}, or with null at /brand/{name}. */
  brandFile(organizationId: string | null, name: string): Promise<Served | null>;
  /** The overlay's file for this path under /assets. */
  asset(path: string): Served | null;
}

type Stored = Branding & { revision: string };

interface BrandingRecords {
  revisionOf(organizationId: string): Promise<string | null>;
  find(organizationId: string): Promise<Stored | null>;
}

const KEPT_BRANDINGS = 50;

const folderOf = (organizationId: string | null): string => (organizationId ? `/brand/${organizationId}` : '/brand');

export async function openLooks(
  records: BrandingRecords,
  overlayDir: string | undefined,
  warn: (message: string) => void,
): Promise<Looks> {
  const overlay = await readOverlay(overlayDir, warn);
  const kept = new Map<string, Stored>();

  /** The revision is asked for each time, so a change made by any process shows at once. */
  async function brandingOf(organizationId: string | null): Promise<Stored | null> {
    const revision = organizationId && (await records.revisionOf(organizationId));
    if (!organizationId || !revision) return null;
    const copy = kept.get(organizationId);
    const branding = copy?.revision === revision ? copy : await records.find(organizationId);
    kept.delete(organizationId);
    if (branding) kept.set(organizationId, branding);
    for (const stale of [...kept.keys()].slice(0, -KEPT_BRANDINGS)) kept.delete(stale);
    return branding;
  }

  const cssOf = (organizationId: string | null, theme: Theme): string =>
    stylesheetOf(theme, `${folderOf(organizationId)}/logo`) + (organizationId ? '' : overlay.css);

  function brandOf(organizationId: string | null, own: Branding | null, locale: string): Brand {
    const styled = [
      ...(cssOf(null, overlay) ? [null] : []),
      ...(own && cssOf(organizationId, own) ? [organizationId] : []),
    ];
    const templates = ['', ...lineageOf(locale)].flatMap((name) => Object.entries(overlay.templates[name] ?? {}));
    return {
      embedOrigins: own?.embedOrigins ?? [],
      palette: { ...BUILT_IN_PALETTE, ...paletteOf(overlay.colors), ...paletteOf(own?.colors ?? {}) },
      logo: own?.logo ?? overlay.logo,
      stylesheets: styled.map((id) => `${folderOf(id)}/style.css`),
      templates: Object.fromEntries(templates),
    };
  }

  return {
    async wordingOf(organizationId, locale) {
      const own = await brandingOf(organizationId);
      const wording = wordingFor(locale, [overlay.texts, own?.texts ?? {}]);
      return { ...wording, brand: brandOf(organizationId, own, wording.locale) };
    },
    speaks: (locale) => isSpoken(locale, [overlay.texts]),
    async brandFile(organizationId, name) {
      const theme = organizationId ? await brandingOf(organizationId) : overlay;
      if (name === 'style.css') return { type: 'text/css', content: theme ? cssOf(organizationId, theme) : '' };
      return name === 'logo' ? (theme?.logo ?? null) : null;
    },
    asset(path) {
      const content = overlay.assets.get(path);
      return content ? { type: extname(path).toLowerCase(), content } : null;
    },
  };
}
