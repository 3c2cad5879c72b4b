// Hashes the chosen file here, so that it never leaves the device. Without this script, the form uploads it.
import { byId } from '../dom.js';

const form = byId('by-file') as HTMLFormElement;
const input = byId('file') as HTMLInputElement;

async function lookUp(file: File) {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', await file.arrayBuffer()));
  location.assign(`/verify?hash=${Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')}`);
}

function promise(isLocal: boolean) {
  byId('file-stays').hidden = !isLocal;
  byId('file-is-sent').hidden = isLocal;
}

function submit(event: SubmitEvent) {
  const file = input.files?.[0];
  if (!file) return;
  event.preventDefault();
  // It was promised to stay here, so it is sent only on a second press, after the page has said so.
  lookUp(file).catch(() => {
    promise(false);
    form.removeEventListener('submit', submit);
  });
}

// Browsers hash only on HTTPS and on localhost.
if (isSecureContext) {
  promise(true);
  form.addEventListener('submit', submit);
}
