// The fonts that text is set in. Each is read when a character first needs it, and then kept.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as hb from 'harfbuzzjs';

export type Style = 'text' | 'handwriting' | 'italic';

interface Source {
  /** The PostScript name. */
  name: string;
  file: string;
}

/** A glyph's measures, in ems. The edges are those of its ink. */
export interface GlyphMetrics {
  advance: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const source = (name: string, family: string, file: string): Source => ({
  name,
  file: `@expo-google-fonts/${family}/${file.replace(/^\w+?_/, '')}/${file}.ttf`,
});
const noto = (script: string) =>
  source(`NotoSans${script}-Regular`, `noto-sans-${script.toLowerCase()}`, `NotoSans${script}_400Regular`);

const SANS = source('NotoSans-Regular', 'noto-sans', 'NotoSans_400Regular');
const ITALIC = source('NotoSans-Italic', 'noto-sans', 'NotoSans_400Regular_Italic');
const SCRIPT = source('DancingScript-Medium', 'dancing-script', 'DancingScript_500Medium');
const [CHINESE, KOREAN] = [noto('SC'), noto('KR')];
const BY_SCRIPT: [RegExp, Source][] = [
  [/\p{sc=Arabic}/u, noto('Arabic')],
  [/\p{sc=Hebrew}/u, noto('Hebrew')],
  [/\p{sc=Devanagari}/u, noto('Devanagari')],
  [/\p{sc=Thai}/u, noto('Thai')],
  [/\p{sc=Hangul}/u, KOREAN],
  [/\p{sc=Han}|\p{sc=Hiragana}|\p{sc=Katakana}/u, CHINESE],
];
const BY_STYLE: Record<Style, Source[]> = { text: [SANS], handwriting: [SCRIPT, ITALIC, SANS], italic: [ITALIC, SANS] };
/** These also hold punctuation and symbols that belong to no one script. */
const LAST_RESORT = BY_SCRIPT.map(([, font]) => font);

export class Typeface {
  readonly font: hb.Font;
  readonly unitsPerEm: number;
  readonly #metrics = new Map<number, GlyphMetrics>();

  constructor(
    readonly name: string,
    readonly path: string,
  ) {
    const face = new hb.Face(new hb.Blob(readFileSync(path)));
    this.font = new hb.Font(face);
    this.unitsPerEm = face.upem;
  }

  glyphFor(character: string): number | undefined {
    return this.font.nominalGlyph(character.codePointAt(0) ?? 0);
  }

  metrics(glyph: number): GlyphMetrics {
    let metrics = this.#metrics.get(glyph);
    if (!metrics) {
      const { xBearing = 0, yBearing = 0, width = 0, height = 0 } = this.font.glyphExtents(glyph) ?? {};
      const em = (units: number) => units / this.unitsPerEm;
      metrics = {
        advance: em(this.font.glyphHAdvance(glyph)),
        left: em(xBearing),
        right: em(xBearing + width),
        top: em(yBearing),
        bottom: em(yBearing + height),
      };
      this.#metrics.set(glyph, metrics);
    }
    return metrics;
  }
}

const loaded = new Map<Source, Typeface>();

function load(font: Source): Typeface {
  const typeface = loaded.get(font) ?? new Typeface(font.name, createRequire(import.meta.url).resolve(font.file));
  loaded.set(font, typeface);
  return typeface;
}

/** The first font that has all of the characters. */
export function typefaceFor(characters: string, style: Style): Typeface | undefined {
  const ownScript = BY_SCRIPT.filter(([script]) => script.test(characters)).map(([, font]) => font);
  const needed = Array.from(characters.replace(/\p{Default_Ignorable_Code_Point}/gu, ''));
  const found = [...ownScript, ...BY_STYLE[style], ...LAST_RESORT].find((font) =>
    needed.every((character) => load(font).glyphFor(character)),
  );
  return found && load(found);
}

/** A name is in the script font only if all of its letters are, so that it never changes hands halfway. */
export function signatureStyle(text: string): Style {
  const letters = text.normalize('NFKC').match(/\p{L}/gu) ?? [];
  return letters.every((letter) => load(SCRIPT).glyphFor(letter)) ? 'handwriting' : 'italic';
}

/** The font that has U+FFFD, which stands for a character that no font has. */
export const replacementTypeface = (): Typeface => load(SANS);
