/** Turns two chosen colours into a set in which all text meets WCAG 2 level AA. Colours are `#rrggbb`. */
export interface Colors {
  primary?: string | undefined;
  accent?: string | undefined;
}

/** Each is the custom property of that name in web/styles/base.css. */
export type Palette = Record<'brand' | 'brand-hover' | 'brand-line' | 'on-brand' | 'accent' | 'accent-soft', string>;

export const BUILT_IN_PALETTE: Palette = {
  brand: '#12305f',
  'brand-hover': '#1d4482',
  'brand-line': '#12305f',
  'on-brand': '#ffffff',
  accent: '#1b56b8',
  'accent-soft': '#ebf1fc',
};

const WHITE = '#ffffff';
const BLACK = '#000000';
/** The darkest ground, but `accent-soft`, that the pages put the accent on. */
const DESK = '#eceff4';
const READABLE = 4.5;

export const channelsOf = (colour: string): number[] => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

function luminance(colour: string): number {
  const [red = 0, green = 0, blue = 0] = channelsOf(colour)
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(a: string, b: string): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function mix(from: string, to: string, share: number): string {
  const target = channelsOf(to);
  const mixed = channelsOf(from).map((channel, at) => Math.round(channel + ((target[at] ?? 0) - channel) * share));
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

function darkened(colour: string, ground: string, wanted: number): string {
  const shades = Array.from({ length: 50 }, (_, step) => mix(colour, BLACK, step / 50));
  return shades.find((shade) => contrast(shade, ground) >= wanted) ?? BLACK;
}

function surfaceOf(brand: string): Omit<Palette, 'accent' | 'accent-soft'> {
  // One of the two reaches 4.5 on any colour.
  const [text, opposite] = contrast(brand, WHITE) >= READABLE ? [WHITE, BLACK] : [BLACK, WHITE];
  const nearer = mix(brand, text, 0.12);
  return {
    brand,
    'brand-hover': contrast(nearer, text) >= READABLE ? nearer : mix(brand, opposite, 0.15),
    // A pale button still needs an edge on a white card.
    'brand-line': darkened(brand, WHITE, 1.5),
    'on-brand': text,
  };
}

function accentOf(chosen: string): Pick<Palette, 'accent' | 'accent-soft'> {
  const soft = mix(WHITE, chosen, 0.08);
  return { accent: darkened(darkened(chosen, DESK, READABLE), soft, READABLE), 'accent-soft': soft };
}

/** Only what these colours change. */
export function paletteOf({ primary, accent = primary }: Colors): Partial<Palette> {
  return { ...(primary !== undefined && surfaceOf(primary)), ...(accent !== undefined && accentOf(accent)) };
}
