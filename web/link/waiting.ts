import { call } from './call.js';
import { linkOf, ownLink } from './data.js';
import { sessionOf } from './storage.js';

/** Asks for the requests that the code covered, and keeps the session for each of their links. */
export async function openWaiting() {
  const answer = await call('waiting', {});
  const session = sessionOf(ownLink).get();
  if (answer.kind === 'done') for (const { url } of answer.body) sessionOf(linkOf(url)).set(session);
  return answer;
}
