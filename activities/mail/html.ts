// Mail clients drop stylesheets and CSS variables, and Outlook lays out only tables: so tables, styled inline.
import { type Logo, logoSize } from '../../domain/branding/brand.js';
import { channelsOf, type Palette } from '../../domain/branding/palette.js';
import type { Wording } from '../../domain/wording/index.js';
import { fillMarkup, type Markup, markup } from '../../domain/wording/markup.js';
import type { Letter } from './letter.js';
import { withDirections } from './users-text.js';

export const LOGO_ID = 'logo@countersign';

/** In hex a colour may be six digits, which a mail client could offer as the one-time code. */
const rgb = (hex: string) => `rgb(${channelsOf(hex).join(',')})`;

const TEXT = rgb('#17212f');
const MUTED = rgb('#556275');
const LINE = rgb('#dce2ea');
const DESK = rgb('#f1f4f8');
const CARD = rgb('#ffffff');

const font = (size: number, shade: string) =>
  `font-family:'Segoe UI',Roboto,Helvetica,Arial,sans-serif;font-size:${size}px;line-height:1.5;color:${shade};`;
const table = markup`role="presentation" cellpadding="0" cellspacing="0" border="0"`;

const paragraph = (text: string) => markup`<p style="margin:0 0 16px;${font(16, TEXT)}">${withDirections(text)}</p>\n`;
const note = (text: string) => markup`<p style="margin:16px 0 0;${font(13, MUTED)}">${withDirections(text)}</p>\n`;

export function letterAsHtml({ locale, brand }: Wording, letter: Letter): string {
  const [primary, onPrimary] = [rgb(brand.palette.brand), rgb(brand.palette['on-brand'])];
  const { subject } = letter;
  const sender = withDirections(letter.sender);
  const logo = brand.logo && picture(brand.logo);
  const content = contentOf(letter, brand.palette);
  const template = brand.templates['mail.html'];
  if (template !== undefined) {
    const footer = withDirections(letter.footer);
    return fillMarkup(template, { content, subject, sender, logo, footer, locale, primary, onPrimary }).source;
  }
  return markup`<!doctype html>
<html lang="${locale}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light">
<title>${subject}</title>
</head>
<body style="margin:0;padding:0;background:${DESK};">
<div style="display:none;max-height:0;overflow:hidden;mso-hide:all;">${withDirections(letter.paragraphs[0] ?? '')}</div>
<table ${table} width="100%" style="background:${DESK};"><tr><td align="center" style="padding:32px 12px;">
<!--[if mso]><table role="presentation" width="560"><tr><td><![endif]-->
<table ${table} width="100%" style="max-width:560px;table-layout:fixed;word-wrap:break-word;text-align:left;">
<tr><td style="padding:${logo ? 14 : 20}px 28px;border-radius:10px 10px 0 0;background:${primary};"><table ${table}><tr>
${logo && markup`<td style="padding-right:14px;"><table ${table}><tr><td style="padding:6px 8px;border-radius:8px;background:${CARD};">${logo}</td></tr></table></td>`}
<td style="${font(17, onPrimary)}font-weight:600;word-break:break-word;">${sender}</td>
</tr></table></td></tr>
<tr><td style="padding:32px 28px;border:1px solid ${LINE};border-top:0;border-radius:0 0 10px 10px;background:${CARD};">
${content}
</td></tr>
<tr><td align="center" style="padding:4px 28px 0;">${note(letter.footer)}</td></tr>
</table>
<!--[if mso]></td></tr></table><![endif]-->
</td></tr></table>
</body>
</html>
`.source;
}

function picture(logo: Logo): Markup {
  const { width, height } = logoSize(logo);
  return markup`<img src="cid:${LOGO_ID}" alt="" width="${width}" height="${height}" style="display:block;border:0;">`;
}

function contentOf({ title, greeting, paragraphs, code, quote, action, deadline }: Letter, palette: Palette): Markup {
  const [first, ...rest] = paragraphs.map(paragraph);
  return markup`<h1 style="margin:0 0 20px;${font(23, TEXT)}line-height:1.25;font-weight:600;">${withDirections(title)}</h1>
${greeting && paragraph(greeting)}${first}${code && digits(code)}${rest}${quote && quotation(quote)}
${action && button(action, palette)}${deadline && note(deadline)}${action && fallback(action, palette)}`;
}

function digits(code: string): Markup {
  return markup`<table ${table} width="100%" style="margin:0 0 20px;"><tr>
<td align="center" style="padding:16px;border-radius:8px;background:${DESK};${font(32, TEXT)}font-weight:600;letter-spacing:6px;">${code}</td>
</tr></table>\n`;
}

function quotation({ label, lines }: NonNullable<Letter['quote']>): Markup {
  return markup`<table ${table} width="100%" style="margin:0 0 16px;table-layout:fixed;"><tr>
<td style="padding:14px 18px;border-radius:8px;background:${DESK};">
<p style="margin:0 0 4px;${font(13, MUTED)}">${withDirections(label)}</p>
<p dir="auto" style="margin:0;${font(15, TEXT)}text-align:start;">${lines.map((line, index) => [index > 0 && markup`<br>\n`, line])}</p>
</td></tr></table>`;
}

function button({ label, link }: NonNullable<Letter['action']>, palette: Palette): Markup {
  return markup`<table ${table} style="margin:24px 0 0;"><tr>
<td style="border:1px solid ${rgb(palette['brand-line'])};border-radius:8px;background:${rgb(palette.brand)};mso-padding-alt:12px 28px;">
<a href="${link}" style="display:inline-block;padding:12px 28px;${font(16, rgb(palette['on-brand']))}font-weight:600;text-decoration:none;">${withDirections(label)}</a>
</td></tr></table>`;
}

function fallback({ link, fallback: advice, personal }: NonNullable<Letter['action']>, palette: Palette): Markup {
  return markup`<p style="margin:24px 0 0;padding-top:20px;border-top:1px solid ${LINE};${font(13, MUTED)}">${withDirections(advice)}<br>
<a href="${link}" style="color:${rgb(palette.accent)};word-break:break-all;">${link}</a></p>
${note(personal)}`;
}
