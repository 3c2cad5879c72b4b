// Chromium on the real product. Every page that a test opens is watched for outside requests, 404s and script errors.
import { readFile } from 'node:fs/promises';
import { afterAll, afterEach, expect } from '@jest/globals';
import axe from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Frame, type Page } from 'playwright-core';
import { sharedStack } from './shared-stack.js';
import { toolPath } from './tools.js';

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 390, height: 740 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

/** The shared stack, and one browser for the file that calls it. */
export function useBrowser() {
  let browser: Browser | undefined;
  const faults: string[] = [];
  const shared = sharedStack({ organization: { name: 'Example Bank', timeZone: 'America/Chicago' } });
  const world = Object.assign(shared, {
    /** For a test that expects some. */
    takeFaults: () => faults.splice(0),
    async open(url: string, options: BrowserContextOptions = DESKTOP) {
      browser ??= await chromium.launch({ executablePath: toolPath('chromium') });
      const context = await browser.newContext({ reducedMotion: 'reduce', ...options });
      // The limit only keeps a failure from hanging.
      context.setDefaultTimeout(90_000);
      context.on('request', (request) => {
        const target = new URL(request.url());
        const isOurs = [url, world.stack.url].some((own) => new URL(own).origin === target.origin);
        if (target.protocol !== 'data:' && !isOurs) faults.push(`Asked for ${target}`);
      });
      context.on('weberror', (fault) => faults.push(String(fault.error().stack)));
      context.on('console', (message) => {
        if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
      });
      context.on('response', (response) => {
        if (response.status() === 404 && !response.request().isNavigationRequest()) faults.push(`No ${response.url()}`);
      });
      const page = await context.newPage();
      await page.goto(url);
      return page;
    },
  });

  afterEach(async () => {
    for (const context of browser?.contexts() ?? []) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());
  return world;
}

export const buttonNamed = (page: Page | Frame, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true });

export const sees = (page: Page | Frame, title: string) =>
  page.getByRole('heading', { name: title, exact: true }).waitFor();

export const drawnPage = (page: Page | Frame, number = 1) =>
  page.getByRole('group', { name: `, page ${number} of` }).locator('canvas');

export async function consentAndSubmit(page: Page | Frame, submit = 'Sign now') {
  await buttonNamed(page, 'Finish').click();
  await page.getByRole('checkbox', { name: 'I have read' }).check();
  await buttonNamed(page, submit).click();
}

export async function downloadNamed(page: Page, name: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name }).click()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

export const download = async (page: Page) => (await downloadNamed(page, 'Download')).bytes;

/** The serious and critical findings of axe-core. */
export async function accessibilityFaults(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

export const isInk = (red: number, _green: number, blue: number) => blue - red > 50;

/** How many pixels of the canvas are ink blue. */
export const inkOn = (canvas: ReturnType<Page['locator']>) =>
  canvas.evaluate((element: HTMLCanvasElement) => {
    const { data } = element.getContext('2d')!.getImageData(0, 0, element.width, element.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) if (data[at + 2] - data[at] > 50) count++;
    return count;
  });

/** Draws a wave with a finger, between two shares of the pad's width. */
export async function drawWave(page: Page, from: number, to: number) {
  const pad = (await page.getByRole('img', { name: 'Drawing area' }).boundingBox())!;
  const touch = await page.context().newCDPSession(page);
  for (let step = 0; step <= 16; step++) {
    const x = pad.x + pad.width * (from + ((to - from) * step) / 16);
    const y = pad.y + pad.height / 2 + 30 * Math.sin(step);
    await touch.send('Input.dispatchTouchEvent', { type: step ? 'touchMove' : 'touchStart', touchPoints: [{ x, y }] });
  }
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}

export async function turnDown(page: Page | Frame, choice: string, submit = choice) {
  await buttonNamed(page, 'Return or decline').click();
  await page.getByRole('radio', { name: choice }).check();
  await page.getByRole('textbox').fill('Not on these terms.');
  await buttonNamed(page, submit).click();
}
