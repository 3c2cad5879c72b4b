import { Router } from 'express';
import { reasonsIn } from '../../domain/signer/present.js';
import { isUnderReview, stateAt } from '../../domain/signer/state.js';
import { fill, type Wording } from '../../domain/wording/index.js';
import { markup } from '../../domain/wording/markup.js';
import type { Dependencies } from '../dependencies.js';
import { type Page, page } from '../http/page.js';
import { cardPage } from '../pages/status.js';
import { person, reviewer, reviewLinkOf, type Visit } from './link-routes.js';
import { personPage, reasonList } from './person-page.js';
import { reviewPage } from './review-page.js';

const ICONS = {
  submitted: 'clock',
  approved: 'check',
  rejected: 'close',
  expired: 'clock',
  cancelled: 'close',
} as const;

function forPerson(wording: Wording, visit: Visit): Page {
  const { identification, particulars, organization } = visit;
  const state = stateAt(identification, new Date().toISOString());
  if (state === 'pending' || state === 'returned') return { wording, html: personPage(wording, visit, state) };
  const { title, text } = wording.identification.status[state];
  const html = cardPage(
    wording,
    {
      icon: ICONS[state],
      title,
      text: fill(text, { organization: organization.name }),
      sender: organization.name,
      more: markup`${state === 'rejected' && reasonList(wording, reasonsIn(identification, particulars, wording))}`,
    },
    undefined,
    'identification',
  );
  return { wording, html, status: state === 'expired' || state === 'cancelled' ? 410 : 200 };
}

function forReviewer(wording: Wording, visit: Visit): Page {
  const { identification, organization } = visit;
  const now = new Date().toISOString();
  const link = reviewLinkOf(visit, now);
  if (link && isUnderReview(identification, link.submission, now))
    return { wording, html: reviewPage(wording, visit, link) };
  const words = wording.identification.review;
  const verdict = link && identification.submissions[link.submission - 1]?.verdict;
  const card = verdict
    ? ({
        icon: 'check',
        title: words.done[verdict.decision],
        text: fill(words.doneBy, { name: verdict.by.name }),
      } as const)
    : ({ icon: 'clock', title: wording.identification.status.expired.title, text: words.ended } as const);
  return { wording, html: cardPage(wording, { ...card, sender: organization.name }), status: verdict ? 200 : 410 };
}

export function signerPages(dependencies: Dependencies): Router {
  const { looks } = dependencies;
  return Router()
    .get(
      '/i/:token',
      page(dependencies, person, async ({ who }) =>
        forPerson(await looks.wordingOf(who.organization.id, who.particulars.locale ?? undefined), who),
      ),
    )
    .get(
      '/r/:token',
      page(dependencies, reviewer, async ({ who, request }) => {
        const given = who.identification.reviewLinks.find(({ id }) => id === who.link.id)?.locale;
        const locale = given ?? request.acceptsLanguages().find((tag) => looks.speaks(tag));
        return forReviewer(await looks.wordingOf(who.organization.id, locale), who);
      }),
    );
}
