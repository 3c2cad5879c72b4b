import type { Wording } from '../../domain/wording/index.js';
import { fillMarkup, Markup, markup } from '../../domain/wording/markup.js';

interface Page {
  title: string;
  /** The name of a stylesheet in web/, and of its script. */
  bundle: string;
  script: boolean;
  body: Markup;
}

export function layout(wording: Wording, { title, bundle, script, body }: Page): string {
  const { locale, brand } = wording;
  const strips = (['header', 'footer'] as const).filter((name) => brand.templates[`${name}.html`]?.trim());
  const strip = (name: (typeof strips)[number]): Markup | false =>
    strips.includes(name) &&
    markup`<div class="site-${name}"><div>${fillMarkup(brand.templates[`${name}.html`] ?? '', { locale })}</div></div>`;
  return markup`<!doctype html>
<html lang="${locale}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover">
<meta name="robots" content="noindex">
<meta name="referrer" content="no-referrer">
<meta name="format-detection" content="telephone=no">
<title>${title}</title>
<link rel="icon" href="/assets/icon.svg" type="image/svg+xml">
<link rel="stylesheet" href="/assets/${bundle}.css">
${brand.stylesheets.map((path) => markup`<link rel="stylesheet" href="${path}">`)}
${script && markup`<script type="module" src="/assets/${bundle}.js"></script>`}
</head>
<body class="${strips.map((name) => `has-${name}`).join(' ')}">
${strip('header')}${body}${strip('footer')}
</body>
</html>
`.source;
}

/** A brand's stylesheet puts its logo in the monogram's place. */
export function masthead(name: string, actions?: Markup): Markup {
  const monogram = /[\p{L}\p{N}]/u.exec(name)?.[0].toUpperCase();
  return markup`<header class="masthead">
  <span class="monogram" aria-hidden="true">${monogram}</span>
  <bdi class="masthead-name">${name}</bdi>
  ${actions}
</header>`;
}

/** Data for the page's script. With `<` escaped, no text can close the element. */
export function pageData(data: unknown): Markup {
  const json = new Markup(JSON.stringify(data).replaceAll('<', '\\u003c'));
  return markup`<script type="application/json" id="page-data">${json}</script>`;
}
