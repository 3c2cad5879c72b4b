import { Readable } from 'node:stream';
import { expect, jest, test } from '@jest/globals';
import { placeOnUploads } from '../../commands/dossier/place-fields.js';
import { fieldRequest } from '../../domain/dossier/fields/schemas.js';

test('an upload is searched once for the same tags, and again for other tags or another upload', async () => {
  const run = jest.fn(async (_job, { bytes, tags }: any) => ({
    [tags[0]]: [{ page: 1, x: bytes[0], y: 100, width: 10, height: 10 }],
  }));
  const files = { open: async (hash: string) => Readable.from([Buffer.of(Number(hash))]) };
  async function find(byte: number, tag: string) {
    const id = `00000000-0000-4000-8000-00000000000${byte}`;
    const upload = { id, hash: String(byte), size: 1, pages: [{ width: 600, height: 800 }], signaturesLeft: null };
    const wanted = { id: 'f', inviteeId: 'i', path: '', request: fieldRequest.parse({ type: 'text', file: id, tag }) };
    const [field] = await placeOnUploads({ files, pdf: { run } } as any, [upload as any], [wanted], []);
    return field.boxes[0].x;
  }
  const found = [await find(1, 'a'), await find(1, 'a'), await find(2, 'a'), await find(1, 'b'), await find(1, 'a')];
  expect(found).toEqual([1, 1, 2, 1, 1]);
  expect(run).toHaveBeenCalledTimes(3);
});
