import { Router } from 'express';
import { authenticationOf, linkPageOf } from '../../domain/guarantee/link-page.js';
import { passedBy } from '../../domain/one-time-code.js';
import type { Dependencies } from '../dependencies.js';
import { page } from '../http/page.js';
import { gatePage, guaranteePage } from '../pages/guarantee/index.js';
import { linkHolder } from './sides.js';

/** The page's script asks for it again with the session, and then gets what lies behind the code. */
export function beneficiaryPages(dependencies: Dependencies): Router {
  const show = page(dependencies, linkHolder, async ({ who: { guarantee, by, path }, looks, records, request }) => {
    const now = new Date().toISOString();
    const link = guarantee.link?.id === by.linkId ? guarantee.link : null;
    // The locale on record is the present beneficiary's.
    const locale = link
      ? (guarantee.terms.beneficiary.locale ?? undefined)
      : request.acceptsLanguages().find((tag) => looks.speaks(tag));
    const wording = await looks.wordingOf(guarantee.organizationId, locale);
    if (link && passedBy(link, by.session, now).length > 0) {
      const shown = linkPageOf(guarantee, await records.guarantees.papersOf(guarantee), `${path}/guarantee`, now);
      return { html: guaranteePage(wording, shown), wording };
    }
    const names = { organization: guarantee.guarantor.name, ref: guarantee.request.issuance?.ref ?? '' };
    const html = gatePage(wording, names, link && authenticationOf(guarantee, link, now));
    return { html, wording, status: link ? 200 : 410 };
  });
  return Router().get('/g/:token', show);
}
