import type { SignerView } from '../../domain/dossier/signer-view.js';
import type { Wording } from '../../domain/wording/index.js';
import { pageData } from '../dom.js';

/** What api/pages/link-data.ts puts on each of a signer's pages. */
export interface LinkData<Part extends keyof Wording = never> {
  view: SignerView;
  dossierId: string;
  embedOrigins: string[];
  /** The service's clock, in milliseconds. */
  now: number;
  wording: Pick<Wording, 'locale' | 'code' | 'stepUp' | 'signIn' | 'trouble' | Part>;
}

export const linkData = <Part extends keyof Wording = never>() => pageData() as LinkData<Part>;

const skew = linkData().now - Date.now();

/** A device's own clock may be minutes out. */
export const serviceNow = () => Date.now() + skew;

/** `/s/{token}`, of a link's address or of a page under it. */
export const linkOf = (path: string) => new URL(path, location.href).pathname.split('/').slice(0, 3).join('/');

export const ownLink = linkOf(location.pathname);
