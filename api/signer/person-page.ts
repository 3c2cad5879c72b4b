import { getCountries } from 'libphonenumber-js';
import { identificationLimits } from '../../domain/signer/limits.js';
import { reasonsIn } from '../../domain/signer/present.js';
import { documentTypes, type ImageName, imageNames } from '../../domain/signer/state.js';
import { fill, formatTime, type Wording } from '../../domain/wording/index.js';
import { type Markup, markup } from '../../domain/wording/markup.js';
import { layout, masthead, pageData } from '../pages/layout.js';
import { consentIn, type Visit } from './link-routes.js';

export function reasonList({ identification: words }: Wording, reasons: string[]): Markup {
  return markup`<section class="reasons"><h2>${words.why}</h2>
    <ul>${reasons.map((reason) => markup`<li dir="auto">${reason}</li>`)}</ul></section>`;
}

function countryOptions(locale: string, chosen: string | null): Markup[] {
  const names = new Intl.DisplayNames(locale, { type: 'region' });
  const { compare } = new Intl.Collator(locale);
  return getCountries()
    .map((code) => ({ code, name: names.of(code) ?? code }))
    .toSorted((a, b) => compare(a.name, b.name))
    .map(({ code, name }) => markup`<option value="${code}" ${code === chosen && 'selected'}>${name}</option>`);
}

/** Two inputs, since some phones offer no camera without `capture` and no files with it. */
function photo({ identification: words }: Wording, name: ImageName): Markup {
  return markup`<fieldset class="photo" id="${name}">
    <legend>${words.images[name]}</legend>
    <p class="hint">${words.hints[name]}</p>
    <img alt="${words.images[name]}" hidden>
    <div class="photo-buttons">
      <label class="button camera">${words.takePhoto}<input type="file" accept="image/*" capture="${name === 'selfie' ? 'user' : 'environment'}"></label>
      <label class="button">${words.chooseFile}<input type="file" accept="image/*"></label>
    </div>
    <p class="error" role="alert"></p>
  </fieldset>`;
}

/** Of the person it shows only the name: whoever has the link learns nothing that was sent before. */
export function personPage(wording: Wording, visit: Visit, state: 'pending' | 'returned'): string {
  const { identification, particulars, organization } = visit;
  const { identification: words, locale, trouble } = wording;
  const { title, text } = words.status[state];
  const until = formatTime(wording, identification.expiresAt ?? identification.updatedAt, organization.timeZone);
  const today = new Date().toISOString().slice(0, 10);
  const body = markup`${masthead(organization.name)}
<main class="paper">
  <h1>${title}</h1>
  <p>${fill(text, { organization: organization.name })}</p>
  ${state === 'returned' && reasonList(wording, reasonsIn(identification, particulars, wording))}
  <noscript><p class="error">${words.noScript}</p></noscript>
  <form id="form" method="post">
    <p class="labelled"><span>${words.name}</span><bdi>${particulars.person.name}</bdi></p>
    <label class="labelled"><span>${words.dateOfBirth}</span>
      <input type="date" name="dateOfBirth" min="1900-01-01" max="${today}" autocomplete="bday" required></label>
    <label class="labelled"><span>${words.documentType}</span>
      <select name="documentType" required>${documentTypes.map((type) => markup`<option value="${type}">${words.types[type]}</option>`)}</select></label>
    <label class="labelled"><span>${words.documentCountry}</span>
      <select name="documentCountry" required><option value=""></option>${countryOptions(locale, organization.defaultCountry)}</select></label>
    <label class="labelled"><span>${words.documentNumber}</span>
      <input type="text" name="documentNumber" maxlength="40" autocomplete="off" autocapitalize="characters" spellcheck="false" required></label>
    ${imageNames.map((name) => photo(wording, name))}
    <label class="tick"><input type="checkbox" id="consent" required><span>${consentIn(wording, organization)}</span></label>
    <p class="error" id="error" role="alert"></p>
    <button type="submit" class="button primary">${words.send}</button>
    <p class="hint">${fill(words.until, { time: until })}</p>
  </form>
</main>
${pageData({ trouble, faults: words.faults, shortestSide: identificationLimits.shortestSide })}`;
  return layout(wording, { title, bundle: 'identification', script: true, body });
}
