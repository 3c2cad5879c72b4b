// Cuts a font down with HarfBuzz's subsetter, which its package ships as bare WebAssembly.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const RETAIN_GLYPH_IDS = 0x2;
const NO_HINTING = 0x1;
const DROP_TABLES = 3;
const WRITABLE = 2;
/** Shaping is done, so a reader needs none of these. */
const UNUSED_TABLES = ['GSUB', 'GPOS', 'GDEF', 'BASE', 'STAT', 'vhea', 'vmtx', 'gasp'];

const wasm = readFileSync(createRequire(import.meta.url).resolve('harfbuzzjs/dist/harfbuzz-subset.wasm'));
const { exports } = (await WebAssembly.instantiate(wasm)).instance;

function call(name: string, ...args: number[]): number {
  const exported = exports[name];
  if (typeof exported !== 'function') throw new Error(`HarfBuzz's subsetter has no function ${name}.`);
  return (exported as (...args: number[]) => number)(...args);
}

function heap(): Uint8Array {
  if (!(exports.memory instanceof WebAssembly.Memory)) throw new Error("HarfBuzz's subsetter has no memory.");
  return new Uint8Array(exports.memory.buffer);
}

call('_initialize');
const faces = new Map<string, number>();

function faceAt(path: string): number {
  let face = faces.get(path);
  if (face === undefined) {
    const file = readFileSync(path);
    const address = call('malloc', file.length);
    if (address === 0) throw new Error(`HarfBuzz's subsetter has no room for ${path}.`);
    heap().set(file, address);
    face = call('hb_face_create', call('hb_blob_create', address, file.length, WRITABLE, 0, 0), 0);
    faces.set(path, face);
  }
  return face;
}

/** A TrueType font in which only these glyphs have outlines. They keep their numbers. */
export function subsetFont(path: string, glyphs: number[]): Uint8Array {
  const input = call('hb_subset_input_create_or_fail');
  call('hb_subset_input_set_flags', input, RETAIN_GLYPH_IDS | NO_HINTING);
  for (const glyph of glyphs) call('hb_set_add', call('hb_subset_input_glyph_set', input), glyph);
  for (const table of UNUSED_TABLES) {
    call('hb_set_add', call('hb_subset_input_set', input, DROP_TABLES), Buffer.from(table).readInt32BE());
  }
  const subset = call('hb_subset_or_fail', faceAt(path), input);
  call('hb_subset_input_destroy', input);
  if (subset === 0) throw new Error(`HarfBuzz could not subset ${path}.`);

  const blob = call('hb_face_reference_blob', subset);
  const address = call('hb_blob_get_data', blob, 0);
  const font = heap().slice(address, address + call('hb_blob_get_length', blob));
  call('hb_blob_destroy', blob);
  call('hb_face_destroy', subset);
  return font;
}
