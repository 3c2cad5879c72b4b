/** What an unregistered beneficiary's page shows and offers. It reads what the link's routes give, and no more. */
import { hidden } from '../dossier/present-authentication.js';
import type { SignerView } from '../dossier/signer-view.js';
import { limits } from '../limits.js';
import { isBlocked } from '../one-time-code.js';
import { type Instant, plusSeconds } from '../time.js';
import { isOriginator, seesAction } from './audience.js';
import { openClaims, settled } from './balance.js';
import type { LinkPage, ShownGuarantee, ShownRequest } from './link-view.js';
import { COLLECTIONS } from './notifications.js';
import type { Papers } from './papers.js';
import { presentAction, presentGuarantee, presentVersions, type Reading } from './present.js';
import { type Guarantee, isOpen, type Link } from './state.js';

export function authenticationOf({ terms }: Guarantee, link: Link, now: Instant): SignerView['authentication'] {
  const out = link.code && now < link.code.expiresAt ? link.code : null;
  return {
    method: 'otp_email',
    destination: hidden(terms.beneficiary.email ?? ''),
    step: 1,
    steps: 1,
    blocked: isBlocked(link),
    code: out && { resendAt: plusSeconds(out.sentAt, limits.codeResendSeconds), expiresAt: out.expiresAt },
  };
}

function offersOf(guarantee: Guarantee, now: Instant): LinkPage['offers'] {
  const { status, expiresAt, terms } = guarantee;
  const inForce = status === 'ISSUED' && (expiresAt === null || now < expiresAt);
  const allowsOne = terms.demandIndicator === 'NMLT' || terms.demandIndicator === 'NMPT';
  const hasOne = settled(guarantee, 'claim') > 0n || openClaims(guarantee).length > 0;
  return { claim: inForce && !(allowsOne && hasOne), release: inForce, amendment: false, close: false };
}

/** `path` is that of the guarantee under the link. */
export function linkPageOf(guarantee: Guarantee, papers: Papers, path: string, now: Instant): LinkPage {
  const role = 'beneficiary';
  const under = (base: string): Reading => ({ guarantee, papers, role, urlOf: ({ id }) => `${base}/files/${id}` });
  const offers = offersOf(guarantee, now);
  const requests = guarantee.actions
    .filter((action) => seesAction(guarantee, action, role))
    .map((action) => {
      const { kind } = action.ask;
      const own = `${path}/${COLLECTIONS[kind]}/${action.id}`;
      const isOwn = isOriginator(guarantee, action, role);
      const isReturned = action.status === 'RETURNED';
      const amendment = guarantee.amendments.indexOf(action.id);
      return {
        ...(presentAction(under(own), action) as unknown as ShownRequest),
        kind,
        path: own,
        version: amendment < 0 ? null : amendment + 2,
        mayResubmit: isOwn && isReturned && offers[kind],
        mayWithdraw: isOwn && (isOpen(action) || (isReturned && guarantee.endedAt === null)),
      };
    });
  return {
    path,
    guarantee: presentGuarantee(under(path)) as unknown as ShownGuarantee,
    versions: presentVersions(under(path)) as unknown as LinkPage['versions'],
    requests: requests.reverse(),
    offers,
  };
}
