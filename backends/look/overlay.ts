/** The operator's folder of changes. It is read once, at start, so that a fault in it never meets a signer. */
import { readdir, readFile, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type TemplateName, TEMPLATES, type Theme } from '../../domain/branding/brand.js';
import { brandingLimits } from '../../domain/branding/limits.js';
import { colors } from '../../domain/branding/schemas.js';
import { inMegabytes } from '../../domain/limits.js';
import { placeholdersIn } from '../../domain/wording/fill.js';
import { plainLocale } from '../../domain/wording/locales.js';
import { faultOf, flatten, slotsOf, type TextsByLocale } from '../../domain/wording/texts.js';
import { readLogo } from './logo.js';
import { readJsonObject, readText } from './read-text.js';

export interface Overlay extends Theme {
  texts: TextsByLocale;
  /** By locale, and under '' for any. */
  templates: Record<string, Partial<Record<TemplateName, string>>>;
  css: string;
  /** By their path under /assets. */
  assets: Map<string, Buffer>;
}

type Warn = (message: string) => void;

const ASSET = /^assets\/.+\.(png|jpe?g|gif|webp|avif|svg|ico|woff2?|ttf|otf)$/;
/** What editors, file managers and mounted volumes leave in a folder. */
const LITTER = /^\.|~$|^(thumbs\.db|desktop\.ini)$/i;

const isTemplate = (name: string): name is TemplateName => Object.hasOwn(TEMPLATES, name);

export async function readOverlay(folder: string | undefined, warn: Warn): Promise<Overlay> {
  const overlay: Overlay = { texts: {}, colors: {}, logo: null, templates: {}, css: '', assets: new Map() };
  if (!folder) return overlay;
  for (const path of await filesIn(folder, '')) {
    const read = async (): Promise<Buffer> => {
      const limit = brandingLimits.overlayFileBytes;
      if ((await stat(join(folder, path))).size > limit) throw new Error(`It has more than ${inMegabytes(limit)}.`);
      return readFile(join(folder, path));
    };
    await take(overlay, path, read, (message) => warn(`Overlay file ${path}: ${message}`)).catch((error: Error) => {
      throw new Error(`${path}: ${error.message}`, { cause: error });
    });
  }
  return overlay;
}

/** Follows links, which is how Kubernetes mounts files. */
async function filesIn(folder: string, under: string): Promise<string[]> {
  const paths: string[] = [];
  for (const name of (await readdir(join(folder, under))).filter((entry) => !LITTER.test(entry)).sort()) {
    const isFolder = (await stat(join(folder, under, name))).isDirectory();
    paths.push(...(isFolder ? await filesIn(folder, `${under}${name}/`) : [under + name]));
  }
  return paths;
}

async function take(overlay: Overlay, path: string, read: () => Promise<Buffer>, warn: Warn): Promise<void> {
  const name = path.toLowerCase();
  const language = plainLocale(/^lang\/([^/]+)\.json$/.exec(name)?.[1] ?? '');
  const [, stem, tag] = /^templates\/(\w+)(?:\.([\w-]+))?\.\w+$/.exec(name) ?? [];
  const template = `${stem}${extname(name)}`;
  const templateLocale = tag === undefined ? '' : plainLocale(tag);

  if (language !== null) {
    overlay.texts[language] = { ...overlay.texts[language], ...textsIn(readJsonObject(await read()), language, warn) };
  } else if (isTemplate(template) && templateLocale !== null) {
    (overlay.templates[templateLocale] ??= {})[template] = checkedTemplate(template, readText(await read()), warn);
  } else if (name === 'colors.json') {
    overlay.colors = colorsIn(readJsonObject(await read()), warn);
  } else if (name === 'extra.css') {
    overlay.css = readText(await read());
  } else if (ASSET.test(name)) {
    const content = await read();
    overlay.assets.set(path.slice('assets'.length), content);
    if (/^assets\/logo\.(png|jpe?g)$/.test(name)) overlay.logo = await readLogo(content);
  } else {
    warn('It is not one that an overlay can have, and is not used. docs/branding.md lists them.');
  }
}

/** A string that no longer fits is left out, so that an upgrade never stops at it. */
function textsIn(json: object, locale: string, warn: Warn): Record<string, string> {
  const slots = slotsOf(locale);
  const texts: Record<string, string> = {};
  for (const [key, text] of flatten(json).filter(([, value]) => value !== null)) {
    const fault = typeof text === 'string' ? faultOf(slots, key, text) : 'Must be a string.';
    if (fault) warn(`"${key}" is not used. ${fault}`);
    else texts[key] = String(text).trim();
  }
  return texts;
}

function checkedTemplate(name: TemplateName, template: string, warn: Warn): string {
  const known: readonly string[] = TEMPLATES[name];
  const used = new Set(placeholdersIn(template));
  if (known.includes('content') && !used.has('content')) {
    throw new Error('It has no {content}, so messages would lose their link or code. Add it.');
  }
  for (const placeholder of [...used].filter((one) => !known.includes(one))) {
    warn(`{${placeholder}} is left as it is. The placeholders are: ${known.join(', ')}.`);
  }
  return template;
}

function colorsIn(json: object, warn: Warn): Theme['colors'] {
  for (const key of Object.keys(json).filter((one) => !Object.hasOwn(colors.shape, one))) {
    warn(`"${key}" is not used. The colours are "primary" and "accent".`);
  }
  const { data, error } = colors.safeParse(Object.fromEntries(Object.entries(json).filter(([, value]) => value)));
  if (error) throw new Error(error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join(' '));
  return data;
}
