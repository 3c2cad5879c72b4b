/** Takes out of a style sheet what loads from elsewhere or moves. The frame's policy blocks loading in any spelling. */
export type Note = (what: string) => void;

const AT_KEYWORD = /@((?:[\w-]|\\[0-9a-f]{1,6}(?:\r\n|\s)?|\\[^\n0-9a-f])+)/gi;
const OUTSIDE_URL = /url\((?!\s{0,200}["']?(?:data:|#))[^()]*\)/gi;

const LOADING = 'Styles, fonts and images that CSS loads from an address. Put them inline, or in data: URLs.';
const MOVING = 'CSS animations, which would change what is shown over time.';

const AT_RULES = new Map([
  ['import', LOADING],
  ['keyframes', MOVING],
  ['starting-style', MOVING],
]);

const unescaped = (name: string): string =>
  name.replaceAll(/\\(?:([0-9a-f]{1,6})\s*|(.))/gi, (_escape, hex?: string, character?: string) =>
    hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0xfffd)) : (character ?? ''),
  );

export function cleanCss(css: string, note: Note): string {
  return css
    .replaceAll(AT_KEYWORD, (keyword, name: string) => {
      const why = AT_RULES.get(
        unescaped(name)
          .toLowerCase()
          .replace(/^-\w+-/, ''),
      );
      if (why) note(why);
      // A browser skips a rule that it does not know, with its block.
      return why ? '@not-shown ' : keyword;
    })
    .replaceAll(OUTSIDE_URL, () => {
      note(LOADING);
      return 'url(data:,)';
    });
}
