import { el } from '../dom.js';
import { request } from '../link/call.js';

const PATIENCE_MS = 30_000;

/** This page as the service writes it for the holder of the session, or nothing if it cannot be had. */
export async function fetchPage(): Promise<Document | null> {
  try {
    const response = await request(location.pathname, {}, PATIENCE_MS);
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    return page.getElementById('page-data') ? page : null;
  } catch {
    return null;
  }
}

const stylesOf = (page: Document) => [...page.querySelectorAll('link[rel=stylesheet]')];
const scriptOf = (page: Document) => page.querySelector('script[src]')?.getAttribute('src') ?? undefined;

/** Shows that page in place of this one. Resolves to whether the running script is also its script. */
export async function turnInto(page: Document): Promise<boolean> {
  const src = scriptOf(page);
  const isOurs = src === scriptOf(document);
  if (!isOurs) {
    const old = stylesOf(document);
    const styles = stylesOf(page).map((link) =>
      el('link', { rel: 'stylesheet', href: link.getAttribute('href') ?? '' }),
    );
    const loaded = styles.map((link) => new Promise((settle) => (link.onload = link.onerror = settle)));
    document.body.hidden = true;
    old[0]?.before(...styles);
    await Promise.all(loaded);
    for (const link of old) link.remove();
  }
  for (const element of page.querySelectorAll('noscript')) element.remove();
  document.title = page.title;
  document.body.replaceWith(page.body);
  // As after a real load, a screen reader starts at the new page's heading.
  if (isOurs) document.querySelector('h1')?.focus();
  else document.head.append(el('script', { type: 'module', src }));
  return isOurs;
}
