import { linkData } from './data.js';

type Event = 'ready' | 'viewed' | 'signed' | 'declined' | 'returned' | 'delegated' | 'failed';

/** Tells the page around the frame, if its origin is listed. It hears ids and states, and never a token or a value. */
export function tellParent(event: Event, details: Record<string, string | boolean> = {}): void {
  if (parent === window) return;
  const { view, dossierId, embedOrigins } = linkData();
  const message = { type: `countersign.${event}`, dossierId, inviteeId: view.invitee.id, ...details };
  // Not every browser says who the parent is. Each delivers a message only to the origin that it names.
  const known = embedOrigins.find((origin) => origin === location.ancestorOrigins?.[0]);
  for (const origin of known ? [known] : embedOrigins) parent.postMessage(message, origin);
}

export function tellReady(): void {
  const { status, authentication } = linkData().view;
  tellParent('ready', { status, codeRequired: authentication !== null });
}
