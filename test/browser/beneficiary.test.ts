import { readFile } from 'node:fs/promises';
import { expect } from '@jest/globals';
import type { Page } from 'playwright-core';
import { accessibilityFaults, buttonNamed, drawnPage, PHONE, sees, useBrowser } from '../support/browser.js';
import { call, codeIn } from '../support/client.js';
import { connectParties, euros, issueGuarantee, unregistered } from '../support/guarantees.js';
import { testWith } from '../support/tools.js';

const world = useBrowser();
const test = testWith('chromium');

const press = (page: Page, name: string) => buttonNamed(page, name).press('Enter');
const reads = (page: Page, text: string | RegExp) => page.getByText(text).filter({ visible: true }).last().waitFor();

test('a beneficiary goes from the mailbox through the code to a claim and a release', async () => {
  const parties = await connectParties(world.stack, { timeZone: 'Europe/Zurich' });
  const { guarantor } = parties;
  const beneficiary = unregistered();
  const terms = { beneficiary, nominalAmount: euros('250000'), applicableRule: 'URDG', instrumentPurpose: '<b>Quay' };
  const { path, guarantee } = await issueGuarantee(parties, terms);
  const mail = async (count: number) => (await world.api.mail(beneficiary.email, count))[count - 1];
  const claims = async () => (await guarantor.get(`${path}/claims`)).claimRequests;

  const letter = await mail(1);
  const link = /^http\S+\/g\/\w+$/m.exec(letter.text)![0];
  const gate = String((await call('GET', link)).bytes);
  for (const text of [letter.text, letter.html, gate]) expect(text).not.toMatch(/EUR|2099-|Quay|Example Builders/);

  const page = await world.open(link, PHONE);
  await buttonNamed(page, 'Email me a code').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await world.stack.messages(beneficiary.email)).toHaveLength(1);
  await press(page, 'Email me a code');
  await page.getByLabel('Six-digit code').fill(codeIn(await mail(2)));
  await page.keyboard.press('Enter');

  await sees(page, `Guarantee ${guarantee.issuance.ref}`);
  await reads(page, '31 December 2099, at the end of the day (Europe/Zurich)');
  await reads(page, '<b>Quay');
  await press(page, 'Read the guarantee');
  await drawnPage(page).waitFor();
  await page.keyboard.press('Escape');
  const [saved] = await Promise.all([page.waitForEvent('download'), page.getByRole('link').first().click()]);
  expect((await readFile(await saved.path())).equals(await guarantor.get(guarantee.issuance.files[0].url))).toBe(true);

  await press(page, 'Make a claim');
  await page.keyboard.type('1.500,50');
  await page.keyboard.press('Enter');
  await reads(page, 'written like this: 12500.00');
  await page.getByLabel('Amount in EUR').fill('1,500.5');
  const demand = { name: 'Demand.txt', mimeType: 'text/plain', buffer: Buffer.from('The quay was not built.') };
  await page.getByLabel('Add files').setInputFiles(demand);
  expect(await accessibilityFaults(page)).toEqual([]);
  await press(page, 'Continue');
  await reads(page, 'EUR 1,500.50');

  // The claim arrives, and its answer is lost.
  await page.route('**/claims', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await press(page, 'Send the claim');
  await reads(page, 'it is safe to try again');
  await press(page, 'Send the claim');
  await reads(page, 'has received your claim for EUR 1,500.50');
  await reads(page, 'To be examined by');
  const [claim, ...repeats] = await claims();
  expect([claim.amount, repeats]).toEqual([euros('1500.50'), []]);

  await guarantor.post(`${path}/claims/${claim.requestId}/return`, { reason: 'Name the breach.' });
  expect((await mail(3)).subject).toContain('Your claim was returned');
  await page.reload();
  await reads(page, 'Name the breach.');
  expect(await accessibilityFaults(page)).toEqual([]);
  await press(page, 'Correct and resubmit');
  await page.getByLabel('Your demand').fill('Clause 4 was breached.');
  await press(page, 'Continue');
  await press(page, 'Send the claim');
  await reads(page, 'Being examined');
  const [again] = await claims();
  expect(again).toMatchObject({ status: 'RESUBMITTED', text: 'Clause 4 was breached.', amount: claim.amount });
  expect(again.claimFiles).toMatchObject([{ hash: claim.claimFiles[0].hash }]);
  await press(page, 'Withdraw');
  await page.getByRole('dialog').getByRole('button', { name: 'Withdraw' }).press('Enter');
  await reads(page, 'Your request has been withdrawn.');

  await press(page, 'Release the guarantee');
  await press(page, 'Continue');
  await press(page, 'Send the release');
  await reads(page, 'Tick the box to continue.');
  await page.getByLabel('I give up all rights').press('Space');
  await press(page, 'Send the release');
  await reads(page, 'has received your release');
  const [release] = (await guarantor.get(`${path}/releases`)).releaseRequests;
  await guarantor.post(`${path}/releases/${release.requestId}/issue`, { ref: 'R-1' });
  await page.reload();
  await reads(page, 'This guarantee has ended.');
  expect(await page.getByRole('button').allInnerTexts()).toEqual(['Read the guarantee', 'Print']);
});
