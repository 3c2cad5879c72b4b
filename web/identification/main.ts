import { imageNames } from '../../domain/signer/state.js';
import type { Wording } from '../../domain/wording/index.js';
import { byId, pageData, say } from '../dom.js';
import { scaledDown } from './scale.js';
import { sendOnSubmit } from './send.js';

const { faults, shortestSide } = pageData() as Pick<Wording['identification'], 'faults'> & { shortestSide: number };

function picker(name: string) {
  const box = byId(name);
  const preview = box.querySelector('img') as HTMLImageElement;
  const error = box.querySelector('.error') as HTMLElement;
  const inputs = [...box.querySelectorAll('input')];
  let photo: Promise<Blob | null> = Promise.resolve(null);

  async function take(file: File): Promise<Blob | null> {
    const scaled = await scaledDown(file).catch(() => null);
    const jpeg = scaled && scaled.shortestSide >= shortestSide ? scaled.jpeg : null;
    say(error, jpeg ? '' : scaled ? faults.small : faults.unreadable);
    URL.revokeObjectURL(preview.src);
    if (jpeg) preview.src = URL.createObjectURL(jpeg);
    preview.hidden = !jpeg;
    return jpeg;
  }
  for (const input of inputs) {
    input.addEventListener('change', () => {
      const file = input.files?.[0];
      // In turn, so that the photo that is shown is the one that is sent.
      if (file) photo = photo.then(() => take(file));
      input.value = '';
    });
  }
  function ask(): void {
    say(error, faults.missing);
    inputs.at(-1)?.focus();
  }
  return { name, photo: () => photo, ask };
}

const pickers = imageNames.map(picker);

sendOnSubmit('submit', async (fields) => {
  const body = new FormData();
  body.set(
    'data',
    JSON.stringify({ ...Object.fromEntries(fields), consent: (byId('consent') as HTMLInputElement).checked }),
  );
  for (const { name, photo, ask } of pickers) {
    const jpeg = await photo();
    if (jpeg) body.set(name, jpeg, `${name}.jpg`);
    else if (name !== 'documentBack') {
      ask();
      return null;
    }
  }
  return body;
});
