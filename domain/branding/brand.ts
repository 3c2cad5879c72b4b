import { BUILT_IN_PALETTE, type Colors, type Palette, paletteOf } from './palette.js';

export interface Logo {
  type: 'image/png' | 'image/jpeg';
  width: number;
  height: number;
  content: Uint8Array;
}

/** What the overlay and an organization can both set. */
export interface Theme {
  colors: Colors;
  logo: Logo | null;
}

/** The placeholders of each template that the overlay may hold. */
export const TEMPLATES = {
  'mail.html': ['content', 'subject', 'sender', 'logo', 'footer', 'locale', 'primary', 'onPrimary'],
  'mail.txt': ['content', 'subject', 'sender', 'footer'],
  'header.html': ['locale'],
  'footer.html': ['locale'],
} as const;

export type TemplateName = keyof typeof TEMPLATES;

export interface Brand {
  /** The origins that may show a page in a frame, and hear its events. */
  embedOrigins: string[];
  palette: Palette;
  logo: Logo | null;
  /** The paths of the stylesheets that follow a page's own. */
  stylesheets: string[];
  templates: Partial<Record<TemplateName, string>>;
}

export const PLAIN_BRAND: Brand = {
  embedOrigins: [],
  palette: BUILT_IN_PALETTE,
  logo: null,
  stylesheets: [],
  templates: {},
};

/** In CSS pixels, the same on a page and in a message. */
export function logoSize({ width, height }: Logo): { width: number; height: number } {
  const scale = Math.min(160 / width, 32 / height);
  return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
}

/** Empty for a theme that changes nothing. The logo takes the monogram's place, on white. */
export function stylesheetOf({ colors, logo }: Theme, logoPath: string): string {
  const properties = Object.entries(paletteOf(colors)).map(([name, value]) => `--${name}:${value};`);
  if (logo) properties.push(`--logo:url("${logoPath}");--logo-width:${logoSize(logo).width + 16}px;`);
  const monogram = logo
    ? '.monogram{width:var(--logo-width);max-width:30vw;height:44px;padding:6px 8px;font-size:0;' +
      'background:var(--logo) center/contain no-repeat content-box,#fff}'
    : '';
  return properties.length > 0 ? `:root{${properties.join('')}}${monogram}\n` : '';
}
