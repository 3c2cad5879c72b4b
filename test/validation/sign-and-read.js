// What the fuzz test runs on each file: all that the service does to an upload.
import { createSigner, inspectPdf, listFields, signPdf, validate } from '../../dist/trust/index.js';

export async function signAndRead(bytes, credential) {
  await inspectPdf(bytes);
  listFields(bytes);
  const fields = [{ id: 'date', kind: 'text', boxes: [{ page: 1, x: 0, y: 0, width: 1, height: 1 }] }];
  const values = { date: { kind: 'text', text: 'Today' } };
  const options = { signer: createSigner(credential), time: new Date(), values };
  const once = await signPdf(bytes, { ...options, slot: { id: 'first', fields } });
  const twice = await signPdf(once.bytes, { ...options, slot: { id: 'second', fields } });
  return (await validate(twice.bytes)).signatures;
}
