import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { countersign } from '../support/stack.js';
import { testWith, toolPath } from '../support/tools.js';
import { family, folderForTest, stoppedLater, survivors } from './helpers.js';

testWith('pdfsig', 'pdftotext')('the demo leaves a signed contract, a sealed guarantee, and nothing else', async () => {
  const [cwd, scratch] = [folderForTest(), folderForTest()];
  const demo = stoppedLater(countersign(['demo'], { cwd, env: { TMPDIR: scratch } }));
  await demo.prints(/uploads a contract/);
  const members = family(demo.pid);
  expect(await demo.exited).toBe(0);
  expect(demo.output()).toMatch(/invited[^]*returned[^]*resubmitted[^]*signs[^]*signs[^]*completed/);
  expect(survivors(members)).toEqual([]);
  expect(readdirSync(scratch)).toEqual([]);

  const out = (name: string) => join(cwd, 'countersign-demo', name);
  const judge = (tool, ...args) => execFileSync(toolPath(tool), args, { encoding: 'utf8', stdio: 'pipe' });
  expect(judge('pdfsig', '-nocert', out('signed.pdf')).match(/Signature is Valid/g)).toHaveLength(2);
  expect(judge('pdftotext', out('signed.pdf'), '-')).toMatch(/within 30 days[^]*Head of purchasing/);
  expect(new X509Certificate(readFileSync(out('root.pem'))).ca).toBe(true);

  expect(demo.output()).toMatch(
    /connect[^]*RETURNED[^]*RESUBMITTED[^]*signs[^]*ISSUED[^]*claims[^]*releases[^]*CLOSED/,
  );
  expect(demo.output()).toMatch(/guarantee\.pdf: valid[^]*certificate\.pdf: valid/);
  expect(judge('pdfsig', '-nocert', out('guarantee.pdf')).match(/Signature is Valid/g)).toHaveLength(2);
  expect(judge('pdfsig', '-nocert', out('certificate.pdf')).match(/Signature is Valid/g)).toHaveLength(1);
  expect(judge('pdftotext', '-layout', out('certificate.pdf'), '-')).toMatch(
    /it was closed[^]*Guarantee issued[^]*Amendment[^]*Claim paid[^]*Release[^]*Close/,
  );

  const story = [
    'dossier.returned',
    'dossier.resubmitted',
    'invitee.approved',
    'invitee.approved',
    'dossier.completed',
  ];
  const types = JSON.parse(readFileSync(out('events.json'), 'utf8')).map(({ type }) => type);
  expect(types.filter((type) => story.includes(type))).toEqual(story);
});
