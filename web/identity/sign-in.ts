// How a signer's page signs in at an OpenID Connect or a SAML provider.
import type { Begun } from '../../domain/identity/sign-in.js';
import { request } from '../link/call.js';
import { linkData, ownLink } from '../link/data.js';
import { sessionOf } from '../link/storage.js';
import { leaveFor, outcomeOf, type Visit } from './visit.js';

type Outcome = { kind: 'done' } | { kind: 'moved' } | { kind: 'failed'; message: string };

const PATIENCE_MS = 60_000;
const words = () => linkData<'signIn'>().wording;
const failed = (message: string): Outcome => ({ kind: 'failed', message });
const never = new Promise<never>(() => {});

/** Only the latest is waited for. */
let latest: Window | null = null;

async function begin(providerId: string): Promise<Begun | Outcome> {
  const { signIn: wording, trouble } = words();
  const post = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ providerId }),
  };
  const response = await request(`${ownLink}/sign-ins`, post, PATIENCE_MS).catch(() => null);
  if (!response) return failed(trouble.unreachable);
  if (response.ok) return (await response.json()) as Begun;
  if (response.status === 429) return failed(trouble.busy);
  return response.status >= 500 ? failed(wording.faults.unavailable) : { kind: 'moved' };
}

/** The window says when its script is there. */
function readinessOf(opened: Window): Promise<void> {
  return new Promise((resolve) => {
    addEventListener('message', function hear({ source, origin }) {
      if (source !== opened || origin !== location.origin) return;
      removeEventListener('message', hear);
      resolve();
    });
  });
}

/** A provider may cut the window off from this page, and a frame shares no storage with it. So the service is asked. */
async function inWindow(providerId: string): Promise<Outcome> {
  const wording = words().signIn;
  latest?.close();
  const opened = (latest = open('/identity/window', '_blank', 'popup,width=520,height=720'));
  if (!opened) return failed(wording.windowBlocked);
  const ready = readinessOf(opened);
  const begun = await begin(providerId);
  if ('kind' in begun) {
    opened.close();
    return begun;
  }
  await ready;
  const visit: Visit = { ...begun, link: ownLink, inWindow: true };
  opened.postMessage(visit, location.origin);
  const standing = await outcomeOf(visit, () => latest === opened);
  if (standing.status === 'pending') return never;
  if (standing.status === 'failed') return failed(wording.faults[standing.fault]);
  sessionOf(ownLink).set(standing.session);
  return { kind: 'done' };
}

/**
 * Call it straight from a click. Providers refuse to be framed, so a frame opens a window, as does a page that must be
 * kept. Any other page leaves, and is loaded anew with its session.
 */
export async function signIn(providerId: string, { keepPage = false } = {}): Promise<Outcome> {
  if (keepPage || parent !== window) return inWindow(providerId);
  const begun = await begin(providerId);
  if ('kind' in begun) return begun;
  try {
    leaveFor({ ...begun, link: ownLink, inWindow: false });
  } catch {
    return failed(words().signIn.faults.invalid);
  }
  return never;
}
