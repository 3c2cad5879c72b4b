// What is made of a caller's HTML or payload, and which values its fields take.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { consentReport } from '../../activities/consent/report.js';
import { checkValues } from '../../domain/consent/fields.js';
import { descendantsOf, parseHtml } from '../../domain/consent/html/tree.js';
import { showHtml, showPayload } from '../../domain/consent/shown.js';
import { renderReport } from '../../trust/report/render-report.js';

const FRAME = { title: 'Terms </title>', locale: 'nl', script: 'ours()' };
const show = (html: string) => showHtml(html, FRAME);

const PIECES =
  `<script>x()</script> <img|src=x|onerror=x()> <svg> </svg> <math> <mtext> <mglyph> <style> </style> <table>
  <td> </table> <select> <option> </select> <form|action=//x> </form> <noscript> </noscript> <textarea> </textarea> <xmp>
  </xmp> <plaintext> <template> <a|href=javascript:x()> <p|title=" "> <!-- --> <iframe|srcdoc=x> <base|href=//x> <title>
  <meta|http-equiv=refresh|content=0> <link|rel=preconnect|href=//x> <body|onload=x()> <html|onclick=x()> </body> <button>
  <object|data=x> <input> <b> </b> </p> <marquee> <![CDATA[ ]]> &lt;script&gt; <image|src=x> text`
    .split(/\s+/)
    .map((piece) => piece.replaceAll('|', ' '));

test('however it is put together, a browser finds nothing in the result that runs, loads or leads away', () => {
  const pages = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((parts) => `Terms${parts.join('')}`);
  const ours = descendantsOf(parseHtml(show('Terms').html)).filter(({ tagName }) => /^(script|meta)$/.test(tagName));
  fc.assert(
    fc.property(pages, (page) => {
      const { html, fields } = show(page);
      const root = parseHtml(html);
      const all = [root, ...descendantsOf(root)];
      const active = /^(script|meta|link|base|iframe|object|svg|math|button|template|noscript|xmp|plaintext)$/;
      expect(all.filter(({ tagName }) => active.test(tagName))).toHaveLength(ours.length);
      const names = all.flatMap(({ attrs }) => attrs.map(({ name }) => name));
      expect(names.filter((name) => /^(on|src|href|action)/.test(name))).toEqual([]);
      expect(names.filter((name) => name === 'data-field')).toHaveLength(fields.length);
    }),
    { seed: 7, numRuns: 400 },
  );
});

test('what is plain stays as it is, and what is taken out is named', () => {
  const plain =
    '<h1 class="a" style="color:red">A &amp; B</h1><pre>\n\nx</pre><img alt="Logo" src="data:image/png;base64,AA">';
  expect(show(plain)).toMatchObject({
    html: expect.stringContaining(plain),
    notShown: [],
    lines: ['A & B', 'x', '[Logo]'],
  });
  const css =
    '<style>@\\69mport "a.css"; @-webkit-KEYFRAMES a{} @media print{p{background:URL( "b.png" )}}</style>Terms';
  expect(show(css).html).toContain('@not-shown  "a.css"; @not-shown  a{} @media print{p{background:url(data:,)}}');
  expect(show(`${css}<input type=PASSWORD required>`)).toMatchObject({
    notShown: [/loads from an address/, /animations/, /Password/].map((text) => expect.stringMatching(text)),
    fields: [],
  });
});

test.each([
  ['<div id=app></div><script>render()</script>', /no text/],
  ['<div>'.repeat(50_000), /deep/],
  ['<br>'.repeat(20_001), /elements/],
  [`<p ${Array.from({ length: 100_000 }, (_, index) => `a${index}`).join(' ')}>`, /attributes/],
  [`<p><b title="${'x'.repeat(500_000)}">${'<p>x'.repeat(5000)}`, /left open/],
  ['x'.repeat(2 ** 20 + 1), /1 MB/],
  ['x<input name=a><input name=a>', /Several fields/],
  ['x<input type=radio name=a><input type=radio name=a>', /told apart/],
  ['x<select><option value=a>No<option value=a>Yes</select>', /told apart/],
])('HTML that cannot be used is refused with its cause (%#)', (html, cause) => expect(() => show(html)).toThrow(cause));

test('values are those that the fields allow, and nothing is ticked for the signer', () => {
  const { fields } = show(`<label>I accept <input type=checkbox required></label>
    <input type=hidden name=news value=0><input type=checkbox name=news value=1 checked>
    <input type=hidden name=version value=3><input name=city maxlength=5 required>
    <input type=checkbox name=by value=mail><input type=checkbox name=by value=sms>
    <select name=plan required><option value="">Choose<option> Gold  plan <option disabled>Old</select>
    <fieldset disabled><input name=off required></fieldset>`);
  const good = { 'field-1': true, city: 'Delft', by: ['sms', 'mail'], plan: 'Gold plan' };
  expect(fields[0]).toMatchObject({ name: 'field-1', label: 'I accept' });
  expect(checkValues(fields, good)).toEqual({ ...good, by: ['mail', 'sms'], news: false, version: '3' });
  const bad = { 'field-1': false, news: 'false', version: '4', city: ' ', by: ['fax'], plan: 'Old', off: 'x' };
  for (const [name, value] of [...Object.entries(bad), ['city', 'Utrecht'], ['plan', null]]) {
    expect(() => checkValues(fields, { ...good, [name]: value })).toThrow(`values.${name}: `);
  }
});

test('what the sender ticked, chose or filled in beforehand is known as such', () => {
  const presetIn = (html) => show(`Terms ${html}`).fields.map(({ preset }) => preset);
  expect(
    presetIn(`<input type=checkbox checked hidden><input type=radio name=a value=1><input type=radio name=a checked>
    <select><option>Gold<option>Gold</select><select multiple><option selected>Gold</select>
    <input value=Delft><textarea>Delft</textarea><input type=range readonly>`),
  ).toEqual(Array(7).fill(true));
  expect(
    presetIn(`<input type=checkbox value=1><input type=radio><select><option value="">Choose<option>Gold</select>
    <select><option selected disabled>Choose<option>Gold</select><select size=2><option>Gold</select><input>`),
  ).toEqual(Array(6).fill(false));
  const { fields } = show('<label for=a>News</label><input id=a type=checkbox><span for=a>I pay</span>');
  expect(fields[0].label).toBe('News');
});

test('a payload is shown whole, as text', () => {
  const { html, lines } = showPayload({ '<b>': '1\u202e00', items: [{ n: 1, note: null }], none: [] }, FRAME);
  expect(lines).toEqual(['<b>: 1\\u202e00', 'items / 1 / n: 1', 'items / 1 / note: null', 'none: []']);
  expect(html).toContain('&#60;b&#62;');
  const deep = JSON.parse('['.repeat(5000) + ']'.repeat(5000));
  for (const payload of [{}, 'text', { id: 2 ** 53 }, deep, Array(2001).fill(0)]) {
    expect(() => showPayload(payload, FRAME)).toThrow(/^payload: /);
  }
});

test('no text that was accepted can keep its record from being laid out', () => {
  const odd = fc.string({
    unit: fc.constantFrom(...Array.from('a \t\r\n\0\x1b\x85\u0301\u200d\u202e\u2067\uffff\u{10ffff}😀אש')),
    maxLength: 30,
  });
  const at = '2030-01-01T00:00:00.000Z';
  const consent = {
    id: 'a',
    name: 'Terms',
    signer: { name: 'Ada' },
    createdAt: at,
    timeZone: 'UTC',
    verificationCode: 'A',
  };
  const rest = {
    consent,
    answer: { at, userAgent: null },
    organization: 'Example',
    publicUrl: 'https://sign.example.com',
    events: [],
    parts: [],
  };
  fc.assert(
    fc.property(odd, (text) => {
      const page = show(
        `x${text}<label>${'x'.repeat(499)}${text}<input type=hidden name="${text}" value="${text}"></label>`,
      );
      for (const shown of [page, showPayload({ [text]: text }, FRAME)]) {
        const facts = { ...rest, paper: { ...shown, statement: text }, values: checkValues(shown.fields, {}) };
        expect(String(renderReport(consentReport(facts)).subarray(0, 5))).toBe('%PDF-');
      }
    }),
    { seed: 7, numRuns: 15 },
  );
});
