/** Makes the document that a signer is shown. It holds all that it needs, so it reads the same in any year. */
import { defaultTreeAdapter, serialize, serializeOuter } from 'parse5';
import { Refusal } from '../errors.js';
import type { Json } from '../lifecycle.js';
import { inMegabytes } from '../limits.js';
import { sha256 } from '../sha256.js';
import { Markup, markup } from '../wording/markup.js';
import type { Field } from './fields.js';
import { clean } from './html/clean.js';
import { markFields } from './html/controls.js';
import { attributeOf, type Element, isElement, linesOf, parseHtml, unusable } from './html/tree.js';
import { consentLimits } from './limits.js';
import { tabulate } from './payload.js';

export interface Shown {
  html: string;
  /** The document's Content-Security-Policy, which lets only our own script run. */
  policy: string;
  lines: string[];
  fields: Field[];
  notShown: string[];
}

export interface Frame {
  title: string;
  locale: string;
  /** Ours, from web/consent/frame.ts. */
  script: string;
}

/** In a layer, so that any style of the caller's wins, but for the ban on delayed changes. */
const STYLE = `@layer countersign{
*,::before,::after{transition:none!important}
html{background:#fff;color:#17212f;font:16px/1.5 system-ui,sans-serif;overflow-wrap:break-word;-webkit-text-size-adjust:100%}
body{margin:16px 16px 64px}
h1{font-size:1.5em;line-height:1.25}
img,input,select,textarea{box-sizing:border-box;max-width:100%}
input,select,textarea{font:inherit}
[type=checkbox],[type=radio]{width:1.25em;height:1.25em;vertical-align:-.25em}
pre{white-space:pre-wrap}
}`;

const TABLE_STYLE = `table{width:100%;border-collapse:collapse;table-layout:fixed}
tr+tr{border-top:1px solid #dce2ea}
th,td{padding:8px 0;text-align:start;vertical-align:top;white-space:pre-wrap}
th{padding-inline-end:12px;color:#556275;font-weight:400}
td>table{width:calc(100% - 14px);margin-inline-start:14px}`;

function documentOf(frame: Frame, parts: { attributes: Markup[]; head: string; body: string }) {
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${Buffer.from(sha256(frame.script), 'hex').toString('base64')}'`,
    "style-src 'unsafe-inline'",
    'img-src data:',
    'font-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  const { source: html } = markup`<!doctype html>
<html${parts.attributes}>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${frame.title}</title>
<script type="module">${new Markup(frame.script)}</script>
<style>${new Markup(STYLE)}</style>
${new Markup(parts.head)}</head>
${new Markup(parts.body)}</html>`;
  return { html, policy };
}

function assertFits(content: string): void {
  if (Buffer.byteLength(content) <= consentLimits.contentBytes) return;
  const most = inMegabytes(consentLimits.contentBytes);
  throw new Refusal('body_too_large', `The HTML or the payload has at most ${most}. Send less, or smaller images.`);
}

const partOf = (root: Element, name: string): Element =>
  root.childNodes.filter(isElement).find(({ tagName }) => tagName === name) ??
  defaultTreeAdapter.createElement(name, root.namespaceURI, []);

export function showHtml(source: string, frame: Frame): Shown {
  assertFits(source);
  const notShown = new Set<string>();
  const cleaned = (html: string): Element => {
    const root = parseHtml(html);
    clean(root, (what) => notShown.add(what));
    return root;
  };
  // Taking elements out can change how the rest is parsed, so the fields are those of a second reading.
  const root = cleaned(`<!doctype html>${serializeOuter(cleaned(source.replace(/^\ufeff/, '')))}`);
  const fields = markFields(root);
  const lines = linesOf(root);
  if (lines.length === 0) throw unusable('Shows no text without its scripts. Send the page as it is once rendered.');
  const lang = attributeOf(root, 'lang') === undefined ? [{ name: 'lang', value: frame.locale }] : [];
  const attributes = [...lang, ...root.attrs].map(({ name, value }) => markup` ${name}="${value}"`);
  const parts = { attributes, head: serialize(partOf(root, 'head')), body: serializeOuter(partOf(root, 'body')) };
  return { ...documentOf(frame, parts), lines, fields, notShown: [...notShown] };
}

export function showPayload(payload: Json, frame: Frame): Shown {
  const { table, lines } = tabulate(payload);
  assertFits(JSON.stringify(payload));
  const attributes = [markup` lang="${frame.locale}"`];
  const parts = { attributes, head: `<style>${TABLE_STYLE}</style>`, body: `<body>${table.source}</body>` };
  return { ...documentOf(frame, parts), lines, fields: [], notShown: [] };
}
