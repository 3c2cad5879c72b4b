import { decisions, reasonCodes, returnsLeft, type ReviewLink } from '../../domain/signer/state.js';
import { fill, formatTime, type Wording } from '../../domain/wording/index.js';
import { type Markup, markup } from '../../domain/wording/markup.js';
import { layout, masthead, pageData } from '../pages/layout.js';
import type { Visit } from './link-routes.js';

function facts({ identification: words, locale }: Wording, { identification, particulars }: Visit): Markup {
  const { person, details } = particulars;
  const { submissions } = identification;
  const given = details[submissions.at(-1)?.id ?? ''];
  const day = (date: string | null | undefined): string | undefined =>
    date
      ? new Intl.DateTimeFormat(locale, { dateStyle: 'long', calendar: 'gregory', timeZone: 'UTC' }).format(
          new Date(date),
        )
      : undefined;
  const earlier = submissions.at(-2)?.verdict?.reasons.map((code) => words.reasons[code]);
  const rows = [
    [words.name, person.name],
    [words.dateOfBirth, day(given?.dateOfBirth)],
    [words.review.bornOnFile, day(person.dateOfBirth)],
    [words.documentType, given && words.types[given.documentType]],
    [words.documentCountry, given && new Intl.DisplayNames(locale, { type: 'region' }).of(given.documentCountry)],
    [words.documentNumber, given?.documentNumber],
    [words.review.returnedBefore, earlier?.join(' ')],
  ];
  return markup`<dl>${rows.map(([label, value]) => value && markup`<div><dt>${label}</dt><dd dir="auto">${value}</dd></div>`)}</dl>`;
}

/** The images beside the data. The comparing is the reviewer's. */
export function reviewPage(wording: Wording, visit: Visit, link: ReviewLink): string {
  const { identification, organization } = visit;
  const { identification: words, trouble } = wording;
  const { review } = words;
  const left = returnsLeft(identification);
  const images = identification.submissions.at(-1)?.images.map(({ name }) => {
    const url = `${visit.link.path}/images/${name}`;
    return markup`<figure><figcaption>${words.images[name]}</figcaption>
      <a href="${url}" target="_blank"><img src="${url}" alt="${words.images[name]}"></a></figure>`;
  });
  const choices = decisions
    .filter((decision) => decision !== 'return' || left > 0)
    .map(
      (decision) =>
        markup`<label class="tick"><input type="radio" name="decision" value="${decision}" required><span>${review.decisions[decision]}</span></label>`,
    );
  const reasons = reasonCodes.map(
    (code) =>
      markup`<label class="tick"><input type="checkbox" name="reasons" value="${code}"><span>${words.reasons[code]}</span></label>`,
  );
  const body = markup`${masthead(organization.name)}
<main class="review">
  <div class="paper">
    <h1>${review.title}</h1>
    <p class="hint">${review.text}</p>
    ${facts(wording, visit)}
  </div>
  <div class="pictures">${images}</div>
  <form class="paper" id="form" method="post">
    <noscript><p class="error">${words.noScript}</p></noscript>
    <fieldset><legend>${fill(review.decision, { name: link.reviewer })}</legend>${choices}
      <p class="hint">${fill(review.returnsLeft, { left })}</p></fieldset>
    <fieldset id="why" hidden><legend>${words.why}</legend>${reasons}
      <label class="labelled"><span>${review.note}</span><textarea name="note" rows="2" maxlength="1000"></textarea></label></fieldset>
    <p class="error" id="error" role="alert"></p>
    <button type="submit" class="button primary">${review.confirm}</button>
    <p class="hint">${fill(words.until, { time: formatTime(wording, link.expiresAt, organization.timeZone) })}</p>
  </form>
</main>
${pageData({ trouble, faults: words.faults })}`;
  return layout(wording, { title: review.title, bundle: 'review', script: true, body });
}
