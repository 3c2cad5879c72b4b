/** Keeps of a caller's HTML only the listed elements and attributes. The sandbox and its policy stand behind this. */
import { html } from 'parse5';
import { cleanCss, type Note } from './css.js';
import { attributeOf, type Element, inputTypeOf, isElement, type Node, wordsOf } from './tree.js';

const ELEMENTS = wordsOf(`head body style a abbr address article aside b bdi bdo big blockquote br caption center cite
  code col colgroup dd del details dfn div dl dt em fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6 header
  hgroup hr i img input ins kbd label legend li main mark nav ol optgroup option p pre q rp rt ruby s samp section select
  small span strike strong sub summary sup table tbody td textarea tfoot th thead time tr tt u ul var wbr`);

const ATTRIBUTES = wordsOf(`abbr align alt autocomplete bgcolor border cellpadding cellspacing checked class color cols
  colspan datetime dir disabled face for headers height hidden id inputmode label lang max maxlength min minlength
  multiple open pattern placeholder readonly required reversed role rows rowspan scope selected size span start step
  title type valign value width`);

const CONTROLS = wordsOf('input select textarea');
const IN_SELECT = wordsOf('option optgroup');

const SCRIPT = 'Scripts and event handlers. None runs.';
const BUTTONS = 'Buttons. The page has its own, to agree and to decline.';
const EMBEDDED = 'Frames, objects, audio and video.';
const DRAWINGS = 'Inline SVG, MathML and canvas. Send a drawing as an image in a data: URL.';
const SECRET = 'Password and file fields. What is submitted is sealed as it is.';
const IMAGES = 'Images that are loaded from an address. Put them in data: URLs.';
const LINKS = 'Where links and forms lead. Their text stays; include any terms that they point to.';

/** These go with all that is in them. Null: nobody would miss it. */
const REMOVED = new Map<string, string | null>([
  ['script', SCRIPT],
  ['button', BUTTONS],
  ['link', 'Linked style sheets and other linked files. Put styles in a style element.'],
  ['dialog', 'Dialogs.'],
  ...[...wordsOf('iframe frameset object embed applet audio video')].map((name) => [name, EMBEDDED] as const),
  ...[...wordsOf('svg math canvas')].map((name) => [name, DRAWINGS] as const),
  ...[...wordsOf('title meta base template noscript noembed noframes datalist source map')].map(
    (name) => [name, null] as const,
  ),
]);

const REMOVED_INPUTS = new Map([
  ...[...wordsOf('submit button reset image')].map((type) => [type, BUTTONS] as const),
  ...[...wordsOf('password file')].map((type) => [type, SECRET] as const),
]);

function cleanAttributes(element: Element, note: Note): void {
  const { tagName } = element;
  element.attrs = element.attrs.flatMap(({ name, value }) => {
    if (name === 'style') return { name, value: cleanCss(value, note) };
    const isKept =
      ATTRIBUTES.has(name) ||
      /^aria-[a-z]+$/.test(name) ||
      // On a form or an image, a name would stand in for a property of the document.
      (name === 'name' && (CONTROLS.has(tagName) || tagName === 'a')) ||
      (name === 'media' && tagName === 'style') ||
      (name === 'href' && tagName === 'a' && value.startsWith('#')) ||
      (name === 'src' && tagName === 'img' && /^data:image\//i.test(value));
    if (isKept) return { name, value };
    if (name.startsWith('on')) note(SCRIPT);
    if (name === 'href' || name === 'action') note(LINKS);
    if (['src', 'srcset', 'background'].includes(name)) note(IMAGES);
    return [];
  });
}

function isKept(node: Node, parent: Element, note: Note): boolean {
  if (!isElement(node)) return node.nodeName === '#text';
  const { tagName, namespaceURI } = node;
  const why = tagName === 'input' ? REMOVED_INPUTS.get(inputTypeOf(node)) : REMOVED.get(tagName);
  if (why) note(why);
  if (tagName === 'meta' && attributeOf(node, 'http-equiv')?.toLowerCase() === 'refresh') note('Redirects.');
  // Browsers differ in what they make of other elements in a list of options.
  const isStray = (parent.tagName === 'select' || IN_SELECT.has(parent.tagName)) && !IN_SELECT.has(tagName);
  return why === undefined && namespaceURI === html.NS.HTML && !isStray;
}

export function clean(element: Element, note: Note): void {
  cleanAttributes(element, note);
  element.childNodes = element.childNodes.filter((node) => isKept(node, element, note));
  for (const child of element.childNodes.filter(isElement)) {
    if (!ELEMENTS.has(child.tagName)) child.tagName = child.nodeName = 'span';
    clean(child, note);
  }
  const [first] = element.childNodes;
  if (!first || !('value' in first)) return;
  if (element.tagName === 'style') first.value = cleanCss(first.value, note);
  // A parser drops the first line break of these.
  if (['pre', 'textarea'].includes(element.tagName) && first.value.startsWith('\n')) first.value = `\n${first.value}`;
}
