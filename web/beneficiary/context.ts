import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { LinkPage } from '../../domain/guarantee/link-view.js';
import { linkData } from '../link/data.js';

/** What api/pages/guarantee puts on each page. `page` is there only behind the code. */
interface Data {
  view: Pick<SignerView, 'authentication'>;
  page: LinkPage | null;
}

export const dataOf = (page: Document) => JSON.parse(page.getElementById('page-data')?.textContent ?? '') as Data;

export const { wording } = linkData<'beneficiary' | 'viewer' | 'signing'>();
export const { locale, beneficiary: words } = wording;

/** How a dialog ended: with something to tell, or with a sign that the page is out of date. */
export type Outcome = { notice: string; isWarning?: boolean } | 'stale' | null;
