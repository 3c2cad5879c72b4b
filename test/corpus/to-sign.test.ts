import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { call, field, form, ok, person, sign } from '../support/client.js';
import { qpdfProblems, runTool } from '../support/judges.js';
import { drawing } from '../support/png.js';
import { sharedStack } from '../support/shared-stack.js';
import { material } from './material.js';

const shared = sharedStack();

const [header, ...lines] = readFileSync(material('corpus/to-sign/MANIFEST.tsv'), 'utf8').trim().split('\n');
const manifest = lines.map((line) =>
  Object.fromEntries(line.split('\t').map((cell, at) => [header.split('\t')[at], cell])),
);
const expecting = (result: string) => manifest.filter((entry) => entry.expect === result);
const read = (file: string) => readFileSync(material('corpus/to-sign', file));

/** Without the file's name and offsets, which differ between the two runs. */
const problemsOf = async (bytes: Uint8Array, password: string) =>
  (await qpdfProblems(bytes, { password })).map((line) => line.replaceAll(/\S*file-\d+|\d+/g, ''));

test('the manifest expects nothing else', () => {
  expect(expecting('sign').length + expecting('refuse').length).toBe(manifest.length);
});

test.each(expecting('refuse'))('$file is refused as certified', async ({ file }) => {
  const { body } = await shared.api.request('POST', '/upload', form(read(file)));
  expect(body).toMatchObject({ status: 422, code: 'pdf_certified' });
});

test.concurrent.each(expecting('sign'))('$file is signed by two', async (entry) => {
  const { file, password, pages } = entry;
  const { api, stack } = shared;
  const original = read(file);
  const upload = await api.upload(original, { password });
  expect(upload.pages).toBe(Number(pages));
  const signer = (name: string, position: number) => {
    const y = position * 30;
    const fields = [
      field('signature', upload.id, { x: 10, y, width: 80, height: 28 }),
      field('signatureDate', upload.id, { x: 95, y, width: 60, height: 12 }),
      field('text', upload.id, { x: 95, y: y + 14, width: 60, height: 12 }, { defaultValue: 'Zürich' }),
      field('initials', upload.id, { range: '-1', x: position * 35, y: 5, width: 30, height: 20 }),
    ];
    return person(name, { position, fields });
  };
  const { dossier, links } = await api.start({
    files: [upload],
    invitees: [signer('Ada Quill', 1), signer('Bo Ünal', 2)],
  });
  await ok(sign(links[0]));
  await ok(sign(links[1], { [dossier.invitees[1].fields[0].id]: { image: drawing() } }));
  expect((await api.when(dossier, 'the end', (now) => now.completed || now.problems.length)).problems).toEqual([]);

  const signed = await api.download(dossier);
  const root = await ok(call('GET', `${stack.url}/pki/root.pem`));
  const check = async (...flags: (string | Uint8Array)[]) => {
    const args = [material('tools/check-signed.py'), signed, '--trust', root, ...flags];
    return String(
      (await runTool('pyhanko', [...args, ...(password ? ['--password', password] : [])], [0, 1, 2])).stdout,
    );
  };
  const said = await check('--original', original, '--signatures', '2');
  const isJudged = !said.includes('could not judge');
  if (!isJudged) process.stderr.write(`${file}: ${said.split('\n')[0]}\n`);
  expect(said).toMatch(/^passes$/m);

  const known = await problemsOf(original, password);
  expect((await problemsOf(signed, password)).filter((problem) => !known.includes(problem))).toEqual([]);

  // Validation data is written otherwise into a file that is encrypted or signed. The upload's own signatures are
  // under other roots, and cannot hold with ours alone.
  const earlier = Number(entry.existing_signatures);
  if (!isJudged || !(password || earlier)) return;
  const faults = (await check('--original', original, '--long-term', '3650'))
    .split('\n')
    .filter((line) => line && line !== 'passes');
  expect(faults).toEqual(Array(earlier).fill(expect.stringMatching(/^(?!Signature )\w+: in 3650 days, \w*CHAIN/)));
});
