import { type Client, ok, person, until } from '../support/client.js';
import { drawing } from '../support/png.js';

let photos = 0;

/** A PNG that is unlike any other. */
export const photo = (height = 240) => Buffer.from(drawing(320 + photos++, height).split(',')[1]!, 'base64');

export const PASSPORT = { documentType: 'passport', documentNumber: 'XK4471902', documentCountry: 'nl' };

export function withPhotos(data: object, images: Record<string, Buffer> = { document: photo(), selfie: photo() }) {
  const form = new FormData();
  form.set('data', JSON.stringify(data));
  for (const [name, bytes] of Object.entries(images)) form.set(name, new Blob([new Uint8Array(bytes)]), 'photo.jpg');
  return form;
}

/** Enters a signer, and starts an identification. */
export async function identify(api: Client, body: object, about: object = {}) {
  const signer = await ok(api.request('POST', '/signers', person('Ada Quill', about)));
  const own = `/signers/${signer.id}`;
  const identification = await ok(api.request('POST', `${own}/identifications`, body));
  const path = `${own}/identifications/${identification.id}`;
  const when = (what: string, holds: (now: any) => unknown) =>
    until(what, () => api.get(path).then((now) => (holds(now) ? now : null)));
  return { signer, own, identification, path, when };
}
