import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import axe from 'axe-core';
import fc from 'fast-check';
import { BUILT_IN_PALETTE, type Palette, paletteOf } from '../../domain/branding/palette.js';

const css = readFileSync(new URL('../../web/styles/base.css', import.meta.url), 'utf8');
const inCss = (name: string) => new RegExp(`--${name}: (#\\w+);`).exec(css)![1]!.replace(/^#fff$/, '#ffffff');

const { Color, getContrast } = (axe as any).commons.color;
const contrast = (a: string, b: string) => getContrast(new Color().parseString(a), new Color().parseString(b));

test('mail has the same built-in colours as the pages', () => {
  expect(Object.fromEntries(Object.keys(BUILT_IN_PALETTE).map((name) => [name, inCss(name)]))).toEqual(
    BUILT_IN_PALETTE,
  );
});

test('by the measure of axe-core, text is readable whatever colours are chosen', () => {
  const colour = fc.uint8Array({ minLength: 3, maxLength: 3 }).map((bytes) => `#${Buffer.from(bytes).toString('hex')}`);
  fc.assert(
    fc.property(colour, fc.option(colour, { nil: undefined }), (primary, accent) => {
      const palette = paletteOf({ primary, accent }) as Palette;
      const grounds = [palette['accent-soft'], ...['surface', 'surface-soft', 'desk'].map(inCss)];
      const ratios = [
        contrast(palette['on-brand'], palette.brand),
        contrast(palette['on-brand'], palette['brand-hover']),
        ...grounds.map((ground) => contrast(palette.accent, ground)),
        ...['text', 'muted'].map((text) => contrast(inCss(text), palette['accent-soft'])),
      ];
      expect(palette.brand).toBe(primary);
      expect(Math.min(...ratios)).toBeGreaterThanOrEqual(4.5);
    }),
    { seed: 1, numRuns: 500, examples: ['#ffffff', '#000000', '#777777', '#ffff00'].map((one) => [one, undefined]) },
  );
});

test('an accent that is readable already is kept', () => {
  expect(paletteOf({ accent: '#0a5c46' }).accent).toBe('#0a5c46');
});
