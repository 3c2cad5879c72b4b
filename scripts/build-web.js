// Bundles web/ into dist/web, with everything that the pages load: they ask no other site for anything.
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const out = join(root, 'dist/web');
const modules = join(root, 'node_modules');

/** Where each file goes in dist/web, and where it comes from in node_modules. */
const COPIES = {
  'pdfjs/cmaps': 'pdfjs-dist/cmaps',
  'pdfjs/iccs': 'pdfjs-dist/iccs',
  'pdfjs/standard_fonts': 'pdfjs-dist/standard_fonts',
  'pdfjs/wasm': 'pdfjs-dist/wasm',
  'fonts/handwriting.ttf': '@expo-google-fonts/dancing-script/500Medium/DancingScript_500Medium.ttf',
  'licences/dancing-script.txt': '@expo-google-fonts/dancing-script/LICENSE_FONT',
  'licences/noto-sans.txt': '@expo-google-fonts/noto-sans/LICENSE_FONT',
  'licences/pdfjs.txt': 'pdfjs-dist/LICENSE',
  'licences/signature_pad.txt': 'signature_pad/LICENSE',
  'licences/swagger-ui.txt': 'swagger-ui-dist/LICENSE',
  'licences/swagger-ui-notice.txt': 'swagger-ui-dist/NOTICE',
  'licences/swagger-ui-dependencies.txt': 'swagger-ui-dist/swagger-ui-bundle.js.LICENSE.txt',
};

const TEXT_FONTS = {
  'fonts/text-400.ttf': '@expo-google-fonts/noto-sans/400Regular/NotoSans_400Regular.ttf',
  'fonts/text-600.ttf': '@expo-google-fonts/noto-sans/600SemiBold/NotoSans_600SemiBold.ttf',
};

/** Latin letters, punctuation and currency signs. Other scripts use the device's own fonts. */
const LATIN = [
  { first: 0x20, last: 0x17f },
  { first: 0x2010, last: 0x203a },
  { first: 0x20a0, last: 0x20bf },
];

export async function buildWeb() {
  await mkdir(join(out, 'fonts'), { recursive: true });
  await Promise.all([
    build({
      absWorkingDir: root,
      entryPoints: [
        { in: 'web/signing/main.ts', out: 'signing' },
        { in: 'web/styles/signing.css', out: 'signing' },
        ...['beneficiary', 'prepare', 'verify', 'identification', 'review', 'consent'].flatMap((out) => [
          { in: `web/${out}/main.ts`, out },
          { in: `web/styles/${out}.css`, out },
        ]),
        { in: 'web/consent/frame.ts', out: 'consent-frame' },
        { in: 'web/status.ts', out: 'status' },
        { in: 'web/styles/status.css', out: 'status' },
        { in: 'web/identity/main.ts', out: 'sign-in' },
        { in: 'web/styles/status.css', out: 'sign-in' },
        { in: 'web/docs.ts', out: 'docs' },
        { in: 'swagger-ui-dist/swagger-ui.css', out: 'docs' },
        { in: 'web/icon.svg', out: 'icon' },
        { in: 'pdfjs-dist/legacy/build/pdf.worker.min.mjs', out: 'pdfjs/worker' },
      ],
      outdir: out,
      bundle: true,
      minify: true,
      format: 'esm',
      target: ['safari15.4', 'chrome100', 'firefox100'],
      loader: { '.svg': 'copy' },
      external: ['/assets/*'],
      logLevel: 'warning',
    }),
    ...Object.entries(COPIES).map(async ([to, from]) => {
      await mkdir(dirname(join(out, to)), { recursive: true });
      await cp(join(modules, from), join(out, to), { recursive: true });
    }),
    ...Object.entries(TEXT_FONTS).map(async ([to, from]) => {
      await writeFile(join(out, to), await latinSubset(await readFile(join(modules, from))));
    }),
  ]);
}

/**
 * The whole font is 630 KB a weight, too much for a phone. HarfBuzz's subsetter has only a C interface.
 * @param {Uint8Array} font
 */
async function latinSubset(font) {
  const wasm = await readFile(join(modules, 'harfbuzzjs/dist/harfbuzz-subset.wasm'));
  const { exports } = (await WebAssembly.instantiate(wasm)).instance;
  /** @type {(name: string, ...values: number[]) => number} */
  const call = (name, ...values) => {
    const exported = exports[name];
    if (typeof exported !== 'function') throw new Error(`harfbuzz-subset.wasm has no function ${name}`);
    return exported(...values);
  };
  const { memory } = exports;
  if (!(memory instanceof WebAssembly.Memory)) throw new Error('harfbuzz-subset.wasm has no memory');

  const address = call('malloc', font.length);
  new Uint8Array(memory.buffer).set(font, address);
  const WRITABLE = 2;
  const face = call('hb_face_create', call('hb_blob_create', address, font.length, WRITABLE, 0, 0), 0);
  const input = call('hb_subset_input_create_or_fail');
  const characters = call('hb_subset_input_unicode_set', input);
  for (const { first, last } of LATIN) {
    for (let character = first; character <= last; character++) call('hb_set_add', characters, character);
  }
  const subset = call('hb_subset_or_fail', face, input);
  if (!subset) throw new Error('HarfBuzz could not subset the font');
  const blob = call('hb_face_reference_blob', subset);
  const start = call('hb_blob_get_data', blob, 0);
  return new Uint8Array(memory.buffer, start, call('hb_blob_get_length', blob));
}
