import { type Markup, markup } from '../../domain/wording/markup.js';
import { REFUSED_NUMBER } from './sms-gateway.js';
import type { Message } from './store.js';

const MOST_LISTED = 200;

const STYLE = markup`<style>
  * { box-sizing: border-box; }
  body { margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / 22rem minmax(0, 1fr);
    font: 15px/1.45 system-ui, sans-serif; color: #17212f; }
  a { color: #12305f; }
  small, .quiet { color: #556275; }
  body > header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: .5rem 1rem; align-items: center;
    padding: .75rem 1.25rem; background: #12305f; color: #fff; }
  h1 { margin: 0; font-size: 1.1rem; }
  body > header p { flex: 1 1 16rem; margin: 0; color: #c9d6ea; }
  form { display: flex; gap: .5rem; }
  input, button { min-width: 0; padding: .4rem .8rem; border: 0; border-radius: 6px; font: inherit; }
  button { flex: none; background: #dce2ea; color: #12305f; font-weight: 600; cursor: pointer; }
  nav { overflow-y: auto; border-right: 1px solid #dce2ea; }
  nav a, nav p { display: block; margin: 0; padding: .75rem 1.25rem; border-bottom: 1px solid #dce2ea;
    color: inherit; text-decoration: none; }
  nav a:hover, nav [aria-current='true'] { background: #f1f4f8; }
  nav [aria-current='true'] { box-shadow: inset 3px 0 #12305f; }
  nav a * { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  main { display: flex; flex-direction: column; }
  main header { padding: 1rem 1.5rem; border-bottom: 1px solid #dce2ea; overflow-wrap: anywhere; }
  h2 { margin: 0 0 .25rem; font-size: 1.15rem; }
  main p { margin: 0; }
  iframe { flex: 1; width: 100%; border: 0; }
  .empty { grid-column: 1 / -1; align-items: center; justify-content: center; padding: 2rem; background: #f1f4f8; }
  @media (max-width: 48rem) {
    body { display: block; height: auto; }
    nav { max-height: 35vh; border-bottom: 2px solid #dce2ea; }
    iframe { min-height: 85vh; }
  }
</style>`;

const when = ({ receivedAt }: Message) => `${receivedAt.slice(0, 10)} ${receivedAt.slice(11, 19)} UTC`;
const subjectOf = ({ channel, subject }: Message) => (channel === 'sms' ? 'SMS' : subject || '(no subject)');

const attachmentLine = ({ filename, size, sha256 }: Message['attachments'][number]) =>
  markup`<p><bdi>${filename}</bdi> <small>${size.toLocaleString('en')} bytes · SHA-256 ${sha256}</small></p>`;

function entry(message: Message, isOpen: boolean, to: string) {
  const query = new URLSearchParams({ message: message.id, ...(to && { to }) }).toString();
  const title = message.channel === 'sms' ? `SMS: ${message.text}` : subjectOf(message);
  return markup`<a href="/dev/mailbox?${query}" aria-current="${String(isOpen)}">
    <b>${message.to}</b><span dir="auto">${title}</span><small>${when(message)}</small>
  </a>`;
}

function reader(messages: Message[], open: Message, to: string) {
  const listed = messages.slice(-MOST_LISTED).reverse();
  const older = messages.length - listed.length;
  const download = markup` · <a href="/dev/mailbox/${open.id}.eml">Download with its attachments</a>`;
  return markup`<nav aria-label="Messages">
    ${listed.map((message) => entry(message, message === open, to))}
    ${older > 0 && markup`<p>${older} older ones are not listed. Filter by recipient to see them.</p>`}
  </nav>
  <main>
    <header>
      <h2 dir="auto">${subjectOf(open)}</h2>
      <p class="quiet">From ${open.from} to ${open.to}</p>
      <p class="quiet">${when(open)}${open.channel === 'email' && download}</p>
      ${open.attachments.map(attachmentLine)}
    </header>
    <iframe title="The message" sandbox="allow-popups allow-popups-to-escape-sandbox" src="/dev/mailbox/${open.id}.html"></iframe>
  </main>`;
}

export function mailboxPage(messages: Message[], open: Message | undefined, to: string): string {
  const empty = markup`<main class="empty">
    <h2>No messages ${to ? `to ${to}` : 'yet'}</h2>
    <p class="quiet">Invite a signer with the channel "email" or "sms", and the message appears here.</p>
    <p class="quiet">To try a bounce, use an address that ends in .invalid, or the number ${REFUSED_NUMBER}.</p>
  </main>`;
  return markup`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="icon" href="data:,">
  <title>Mailbox · Countersign</title>
  ${STYLE}
</head>
<body>
  <header>
    <h1>Countersign mailbox</h1>
    <p>What was sent is kept here, and goes no further.</p>
    <form action="/dev/mailbox">
      <input type="search" name="to" value="${to}" placeholder="Address or number" aria-label="Recipient's address or number">
      <button>Refresh</button>
    </form>
  </header>
  ${open ? reader(messages, open, to) : empty}
</body>
</html>`.source;
}

const withLinks = (text: string): (Markup | string)[] =>
  text
    .split(/(https?:\/\/[^\s<>"]*[\w/])/)
    .map((part, index) => (index % 2 ? markup`<a href="${part}">${part}</a>` : part));

/** The mail's own HTML, which must only be served sandboxed. */
export function messageDocument({ html, text }: Message): string {
  const plain = markup`<pre style="margin: 1.5rem; white-space: pre-wrap; overflow-wrap: anywhere">${withLinks(text)}</pre>`;
  return `<!doctype html><base target="_blank">${html || plain.source}`;
}
