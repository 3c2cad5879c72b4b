import { expect, jest, test } from '@jest/globals';
import { remembering } from '../../activities/batch/remembering.js';

test('a file is searched once for the same tags, and again for other tags or other bytes', async () => {
  const run = jest.fn(async (_job, { bytes, tags }: any) => ({ [tags[0]]: [bytes[0]] }));
  const pdf = remembering({ run } as any);
  const find = (byte: number, tag: string) => pdf.run('findTags', { bytes: Uint8Array.of(byte), tags: [tag] } as any);
  const answers = [await find(1, 'a'), await find(1, 'a'), await find(2, 'a'), await find(1, 'b'), await find(1, 'a')];
  expect(answers).toEqual([{ a: [1] }, { a: [1] }, { a: [2] }, { b: [1] }, { a: [1] }]);
  expect(run).toHaveBeenCalledTimes(3);
});
