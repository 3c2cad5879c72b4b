/** The pages on either side of a provider. They spend nothing and name no link: a provider can open them too. */
import express, { type Request, type RequestHandler, Router } from 'express';
import { ourMetadata } from '../../backends/identity/saml.js';
import { notFound } from '../../domain/errors.js';
import { addressesOf } from '../../domain/identity/addresses.js';
import { identityLimits } from '../../domain/identity/limits.js';
import type { Finish } from '../../domain/identity/sign-in.js';
import { id } from '../../domain/schemas.js';
import type { Wording } from '../../domain/wording/index.js';
import type { Dependencies } from '../dependencies.js';
import { type Page, page, wordingAskedFor } from '../http/page.js';
import { limitRate } from '../http/rate-limit.js';
import { anyone } from '../http/route.js';
import { pageData } from '../pages/layout.js';
import { opening } from '../pages/signer.js';
import { cardPage } from '../pages/status.js';

/** web/identity/main.ts does the rest. */
function waitingPage(wording: Wording, sender: string, returned?: { state: string; answer: Finish['answer'] }): Page {
  const { signIn } = wording;
  const text = returned ? signIn.returning : signIn.going;
  const card = { icon: 'lock', title: signIn.title, text, more: opening(wording) } as const;
  const data = pageData({ returned, wording: signIn, retry: wording.status.unavailable.retry });
  const view = { organization: { name: sender }, name: '' };
  return { html: cardPage(wording, card, { view, data }, 'sign-in'), wording };
}

function providerIdOf({ params }: Request): string {
  const { data } = id.safeParse(params.providerId);
  if (data === undefined) throw notFound('identity provider');
  return data;
}

const readForm = express.text({ type: 'application/x-www-form-urlencoded', limit: 2 * identityLimits.responseBytes });

/** A form that cannot be read counts as an empty one, so that a person gets a page. */
const readAnswer: RequestHandler = (request, response, next) => readForm(request, response, () => next());

export function identityPages(dependencies: Dependencies): Router {
  const { records, looks, publicUrl } = dependencies;

  const callback = page(dependencies, anyone, async ({ request }) => {
    const providerId = providerIdOf(request);
    const parameters =
      typeof request.body === 'string' ? request.body : new URL(request.originalUrl, publicUrl).search.slice(1);
    const given = new URLSearchParams(parameters);
    const state = given.get('state') ?? given.get('RelayState') ?? '';
    const setting = await records.signIns.settingOf(providerId, state);
    const organization = setting && (await records.organizations.find(setting.organizationId));
    const wording = await (setting
      ? looks.wordingOf(setting.organizationId, setting.locale)
      : wordingAskedFor(looks, request));
    const returned = { state, answer: { providerId, parameters } };
    return waitingPage(wording, organization?.name ?? wording.page.product, returned);
  });

  const window = page(dependencies, anyone, async ({ request }) => {
    const wording = await wordingAskedFor(looks, request);
    return waitingPage(wording, wording.page.product);
  });

  return Router()
    .get('/identity/window', window)
    .get('/identity/:providerId/callback', callback)
    .post('/identity/:providerId/callback', readAnswer, callback)
    .get('/identity/:providerId/metadata', async (request, response) => {
      await limitRate(dependencies, response, (await anyone.identify(request, dependencies)).rate);
      const settings = await records.identityProviders.settingsById(providerIdOf(request));
      if (settings?.kind !== 'saml') throw notFound('SAML provider');
      response.type('application/samlmetadata+xml').send(ourMetadata(settings, addressesOf(publicUrl, settings.id)));
    });
}
