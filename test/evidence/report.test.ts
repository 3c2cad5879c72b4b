import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import jsQR from 'jsqr';
import { auditReport } from '../../activities/evidence/audit-report.js';
import { extendChain } from '../../domain/event-chain.js';
import { storyOf } from '../../domain/evidence/story.js';
import { sha256 } from '../../domain/sha256.js';
import { readEmbeddedData } from '../../trust/report/embedded-data.js';
import { renderReport } from '../../trust/report/render-report.js';
import { typeset } from '../../trust/report/typeset.js';
import { Simulation } from '../domain/simulation.js';
import { pdfText, qpdfProblems, runTool } from '../support/judges.js';
import { testWith } from '../support/tools.js';

const CODE = '0123-4567-89AB-CDEF';

function reportOf({ dossier, events }: Simulation, timeZone = 'UTC') {
  const story = storyOf(extendChain(dossier.id, null, events));
  const sources = { organization: 'Example Bank', publicUrl: 'https://sign.example.com', signerAttachments: [] };
  return auditReport({ ...sources, story, dossier: { ...dossier, timeZone, verificationCode: CODE } });
}

/** Invites everyone, and gives their invites' ids. */
function sent(life: Simulation) {
  const invites = life.dossier.invitees.map(({ id }) => life.invite(id, 0));
  life.send({ type: 'invite', invites, keyId: 'key' });
  return invites.map(({ id }) => id);
}

function completed(people: object[]) {
  const life = new Simulation(people);
  for (const invite of sent(life)) life.act('approve', invite);
  life.runOut();
  return life;
}

testWith(
  'pdftotext',
  'pdftoppm',
  'qpdf',
)('the QR code, the head and names in any script can be read back', async () => {
  const names = [
    '王小明',
    'やまだ 花子',
    '김민준',
    'Αλέξης Δοκιμή',
    'Иван Пример',
    'דוגמה',
    'مثال',
    'สมชาย ใจดี',
    'किशोर शर्मा',
    "O'Brien (CEO)",
    'No glyph \u{10ffee}',
  ];
  const life = completed(names.map((name) => ({ name })));
  const pdf = renderReport(reportOf(life));
  expect(await qpdfProblems(pdf)).toEqual([]);

  const text = await pdfText(pdf);
  for (const name of names) expect(text).toContain(name);
  const { sequence, hash } = extendChain('d', null, life.events).at(-1)!;
  expect(text).toContain(hash);
  expect(JSON.parse(readEmbeddedData(pdf, 'sealed.json')!).head).toEqual({ sequence, hash });

  const [width, height] = [1190, 700];
  const { stdout } = await runTool('pdftoppm', [
    '-r',
    '144',
    '-l',
    '1',
    '-gray',
    '-W',
    `${width}`,
    '-H',
    `${height}`,
    pdf,
  ]);
  const grey = stdout.subarray(-width * height);
  const pixels = Uint8ClampedArray.from({ length: grey.length * 4 }, (_, index) => grey[index >> 2]);
  expect(jsQR(pixels, width, height)?.data).toBe(`https://sign.example.com/verify?code=${CODE}`);
});

test('events after the ending change no byte of the report', () => {
  const life = completed([{}]);
  const [before, count] = [renderReport(reportOf(life)), life.events.length];
  life.act('revoke', life.dossier.invites[0].id);
  expect(life.events).toHaveLength(count + 1);
  expect(sha256(renderReport(reportOf(life)))).toBe(sha256(before));
});

test('a place keeps who held it, and an act stays with whoever did it', () => {
  const life = new Simulation([{ name: 'Ada' }, { name: 'Bo' }]);
  const [ada, bo] = sent(life);
  life.act('view', ada);
  life.act('delegate', ada, { to: { name: 'Deputy', email: 'deputy@example.com', phoneNumber: null } });
  life.act('return', bo);
  life.act('correct', bo, { changes: { name: 'Someone Else', email: 'else@example.com' } });
  life.act('cancel', bo);
  const { people } = storyOf(extendChain('d', null, life.events)).lastRound;
  expect(people).toMatchObject([{ name: 'Deputy', formerly: [{ name: 'Ada', how: 'delegated' }] }, { name: 'Bo' }]);
  expect(people[0].acts.map(({ type }) => type)).not.toContain('invitee.viewed');
  expect(JSON.stringify(reportOf(life))).toContain('To Someone Else, else@example.com');
});

test('the story of any life agrees with its record, and the report has words for each event', () => {
  const kinds =
    'invite invite approve approve work work work fail wait view return resubmit resubmit revoke login guess unblock correct delegate remind extend decline';
  const steps = fc.array(fc.record({ kind: fc.constantFrom(...kinds.split(' ')), pick: fc.nat(99) }), {
    maxLength: 50,
    size: 'max',
  });
  const check = fc.property(steps, fc.nat(2), (played, quorum) => {
    const life = new Simulation([{}, { authenticationMethods: ['otp_email'] }], quorum);
    sent(life);
    for (const step of played) life.step(step);
    life.runOut();
    const { state, earlierRounds, round } = life.dossier;
    const story = storyOf(extendChain('d', null, life.events));
    expect(story.outcome).toBe(state);
    expect(story.rounds.map(({ files }) => files[0].lastHash)).toEqual(
      [...earlierRounds, round].map(({ files: [file] }) => file.signed?.hash ?? file.hash),
    );
    expect(JSON.stringify(reportOf(life).blocks)).not.toMatch(/\b(dossier|invitee?)\.[a-z]|undefined|null/);
  });
  fc.assert(check, { seed: 4, numRuns: 40 });
});

test('a text wraps within its column and loses no letter', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', 'W', 'ffi', '0', ' ', '字', 'é', '\n'), size: 'large' });
  const check = fc.property(texts, fc.integer({ min: 30, max: 300 }), (text, width) => {
    const lines = typeset(text, { size: 8.5, colour: [0, 0, 0] }, width);
    const shown = lines.flatMap(({ clusters }) => clusters.map((cluster) => cluster.text)).join('');
    expect(shown.replaceAll(/\s/g, '')).toBe(text.replaceAll(/\s/g, ''));
    expect(lines.filter((line) => line.width * line.size > width + 0.01 || line.size < 7)).toEqual([]);
  });
  fc.assert(check, { seed: 4, numRuns: 60 });
});

testWith('pdftotext')('100 invitees, 20 rounds and a reason of several pages all find room', async () => {
  const life = new Simulation(Array.from({ length: 100 }, () => ({})));
  const reason = Array.from({ length: 400 }, (_, index) => `Line${index}.`).join('\n');
  const first = life.invite(life.dossier.invitees[0].id, 0);
  life.send({ type: 'invite', invites: [first], keyId: 'key' });
  life.act('return', first.id, { reason });
  const opening = life.events[0];
  for (let round = 2; round <= 20; round++) {
    life.events.push({ ...opening, type: 'dossier.resubmitted', data: { ...opening.data, round } });
  }
  life.events.push({ ...opening, type: 'dossier.cancelled', data: { round: 20 } });

  const text = await pdfText(renderReport(reportOf(life)));
  expect(text.match(/Round \d+ of 20/g)).toHaveLength(20);
  expect(text.match(/No answer/g)).toHaveLength(1999);
  expect(text.match(/Line\d+\./g)).toEqual([...reason.split('\n'), ...reason.split('\n')]);
  const pages = text.split('\f').slice(0, -1);
  for (const [index, page] of pages.entries()) {
    expect(page.trimEnd()).toMatch(new RegExp(`\\n\\s*Audit report ${CODE} +Page ${index + 1} of ${pages.length}$`));
  }
});
