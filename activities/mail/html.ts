import type { Wording } from '../../domain/wording/index.js';
import { markup } from '../../domain/wording/markup.js';
import type { Letter } from './letter.js';

// Mail clients drop stylesheets and CSS variables, and Outlook lays out only tables: so tables, styled inline.
const colour = {
  brand: '#12305f',
  text: '#17212f',
  muted: '#556275',
  line: '#dce2ea',
  desk: '#f1f4f8',
  card: '#ffffff',
};
const font = (size: number, shade: string) =>
  `font-family:'Segoe UI',Roboto,Helvetica,Arial,sans-serif;font-size:${size}px;line-height:1.5;color:${shade};`;
const table = markup`role="presentation" cellpadding="0" cellspacing="0" border="0"`;

const paragraph = (text: string) => markup`<p style="margin:0 0 16px;${font(16, colour.text)}">${text}</p>\n`;
const note = (text: string) => markup`<p style="margin:16px 0 0;${font(13, colour.muted)}">${text}</p>\n`;

export function letterAsHtml({ locale, mail }: Wording, letter: Letter): string {
  const { action, quote, greeting, deadline } = letter;
  return markup`<!doctype html>
<html lang="${locale}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light">
<title>${letter.subject}</title>
</head>
<body style="margin:0;padding:0;background:${colour.desk};">
<div style="display:none;max-height:0;overflow:hidden;mso-hide:all;">${letter.paragraphs[0]}</div>
<table ${table} width="100%" bgcolor="${colour.desk}"><tr><td align="center" style="padding:32px 12px;">
<!--[if mso]><table role="presentation" width="560"><tr><td><![endif]-->
<table ${table} width="100%" style="max-width:560px;table-layout:fixed;word-wrap:break-word;text-align:left;">
<tr><td bgcolor="${colour.brand}" style="padding:20px 28px;border-radius:10px 10px 0 0;${font(17, colour.card)}font-weight:600;">${letter.sender}</td></tr>
<tr><td bgcolor="${colour.card}" style="padding:32px 28px;border:1px solid ${colour.line};border-top:0;border-radius:0 0 10px 10px;">
<h1 style="margin:0 0 20px;${font(23, colour.text)}line-height:1.25;font-weight:600;">${letter.title}</h1>
${greeting && paragraph(greeting)}${letter.paragraphs.map(paragraph)}${quote && quotation(quote)}
${action && button(action)}${deadline && note(deadline)}
${
  action &&
  markup`<p style="margin:24px 0 0;padding-top:20px;border-top:1px solid ${colour.line};${font(13, colour.muted)}">${mail.linkFallback}<br>
<a href="${action.link}" style="color:${colour.brand};word-break:break-all;">${action.link}</a></p>
${note(mail.personal)}`
}
</td></tr>
<tr><td align="center" style="padding:4px 28px 0;">${note(letter.footer)}</td></tr>
</table>
<!--[if mso]></td></tr></table><![endif]-->
</td></tr></table>
</body>
</html>
`.source;
}

function quotation({ label, lines }: NonNullable<Letter['quote']>) {
  return markup`<table ${table} width="100%" style="margin:0 0 16px;table-layout:fixed;"><tr>
<td bgcolor="${colour.desk}" style="padding:14px 18px;border-radius:8px;">
<p style="margin:0 0 4px;${font(13, colour.muted)}">${label}</p>
<p dir="auto" style="margin:0;${font(15, colour.text)}">${lines.map((line, index) => [index > 0 && markup`<br>\n`, line])}</p>
</td></tr></table>`;
}

function button({ label, link }: NonNullable<Letter['action']>) {
  return markup`<table ${table} style="margin:24px 0 0;"><tr>
<td bgcolor="${colour.brand}" style="border-radius:8px;mso-padding-alt:13px 28px;">
<a href="${link}" style="display:inline-block;padding:13px 28px;${font(16, colour.card)}font-weight:600;text-decoration:none;">${label}</a>
</td></tr></table>`;
}
