import { expect } from '@jest/globals';
import type { Page } from 'playwright-core';
import { accessibilityFaults, buttonNamed, PHONE, sees, useBrowser } from '../support/browser.js';
import { ok, sign } from '../support/client.js';
import { testWith } from '../support/tools.js';
import { identify, photo } from './support.js';

const world = useBrowser();
const test = testWith('chromium');

const box = (page: Page, name: string) => page.getByRole('group', { name });
const give = (page: Page, name: string, way: string, buffer: Buffer) =>
  box(page, name).getByLabel(way).setInputFiles({ name: 'photo.png', mimeType: 'image/png', buffer });

async function enterDetails(page: Page) {
  await page.getByLabel('Date of birth').fill('1990-04-12');
  await page.getByLabel('Issuing country').selectOption('Netherlands');
  await page.getByLabel('Document number').fill('<b>XK4471902');
  await page.getByRole('checkbox', { name: 'I agree that Example Bank' }).check();
  await give(page, 'Front of the document', 'Choose a file', photo(2400));
}

async function sendSelfie(page: Page) {
  await give(page, 'Selfie', 'Take a photo', photo());
  await buttonNamed(page, 'Send for checking').click();
  await sees(page, 'Your photos have arrived');
}

test('a person is identified on their phone after one return, and the dossier that waited completes', async () => {
  const { api } = world;
  const { signer, path } = await identify(api, { method: 'hosted', channel: 'email' });
  const { dossier, links } = await api.start({
    invitees: [{ name: signer.name, email: signer.email, identificationMethods: ['hosted'] }],
  });
  expect((await sign(links[0])).body.code).toBe('not_identified');
  const reviewPage = async () =>
    world.open((await ok(api.request('POST', `${path}/review-links`, { reviewer: 'Rita Reed' }))).url);

  const [letter] = await api.mail(signer.email);
  const page = await world.open(/^http\S+\/i\/\w+$/m.exec(letter!.text)![0], PHONE);
  expect(await box(page, 'Selfie').getByText('Take a photo').isVisible()).toBe(true);
  await enterDetails(page);
  await give(page, 'Selfie', 'Choose a file', Buffer.from('No photo'));
  await box(page, 'Selfie').getByText('could not be read as a photo').waitFor();
  await buttonNamed(page, 'Send for checking').click();
  await box(page, 'Selfie').getByText('Add this photo.').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await sendSelfie(page);

  const first = await reviewPage();
  await first.getByText('<b>XK4471902').waitFor();
  const front = first.getByRole('img', { name: 'Front of the document' });
  expect(await front.evaluate((image: HTMLImageElement) => image.decode().then(() => image.naturalHeight))).toBe(2000);
  await first.getByRole('radio', { name: 'Return for correction' }).check();
  await buttonNamed(first, 'Record the decision').click();
  await first.getByText('Choose a reason.').waitFor();
  await first.getByRole('checkbox', { name: 'The selfie does not show' }).check();
  await first.getByLabel('Note to the person').fill('Please take off the hat.');
  expect(await accessibilityFaults(first)).toEqual([]);
  await buttonNamed(first, 'Record the decision').click();
  await sees(first, 'Returned for correction');

  const [, returned] = await api.mail(signer.email, 2);
  expect(returned!.text).toContain('> The selfie does not show the face clearly.\n> Please take off the hat.');
  await page.reload();
  await page.getByText('Please take off the hat.').waitFor();
  await enterDetails(page);
  await sendSelfie(page);

  const second = await reviewPage();
  await second.getByRole('radio', { name: 'Approve' }).check();
  await buttonNamed(second, 'Record the decision').click();
  await sees(second, 'Approved');
  await page.reload();
  await sees(page, 'Your identity is confirmed');
  const { id, submissions } = await api.get(path);
  expect(submissions[1]).toMatchObject({
    details: { dateOfBirth: '1990-04-12', consent: { text: expect.stringContaining('I agree that Example Bank') } },
    images: [{ type: 'image/jpeg' }, { type: 'image/jpeg' }],
    verdict: { by: { via: 'page', name: 'Rita Reed' } },
  });

  await api.when(dossier, 'the dossier to hear of it', ({ invitees }) => invitees[0].identification.signer);
  await ok(sign(links[0]));
  await api.reaches(dossier, 'completed');
  await ok(api.request('PATCH', `/signers/${signer.id}`, { name: 'Ada Marsh' }));
  const { invitees } = await api.get(`/dossiers/${dossier.id}`);
  expect(invitees[0].identification.signer).toMatchObject({ identificationId: id, name: 'Ada Quill' });
});
