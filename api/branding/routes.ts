import type { z } from 'zod';
import { readLogo } from '../../backends/look/logo.js';
import type { Logo } from '../../domain/branding/brand.js';
import { brandingLimits } from '../../domain/branding/limits.js';
import {
  type Branding,
  brandingAnswer,
  brandingRequest,
  textsAnswer,
  textsQuery,
} from '../../domain/branding/schemas.js';
import { invalid, Refusal } from '../../domain/errors.js';
import { plainLocale } from '../../domain/wording/locales.js';
import { flatten, slotsOf } from '../../domain/wording/texts.js';
import { type Route, route } from '../http/route.js';
import { callerIn } from '../organization/access.js';
import { alsoUnderClients } from '../organization/under-clients.js';

const access = callerIn('branding');

function present(branding: Branding | null): z.infer<typeof brandingAnswer> {
  const { logo, colors, texts = {}, embedOrigins = [] } = branding ?? {};
  return {
    logo: logo ? `data:${logo.type};base64,${Buffer.from(logo.content).toString('base64')}` : null,
    colors: { primary: colors?.primary ?? null, accent: colors?.accent ?? null },
    texts,
    embedOrigins,
  };
}

async function logoFrom(text: string): Promise<Logo> {
  const base64 = text.trim().replace(/^data:[^,]{0,100};base64,/, '');
  if (/[^\w\s+/=-]/.test(base64)) {
    const message = 'Must be the image itself, in base64 or as a data URL. An address is not fetched.';
    throw invalid([{ path: 'logo', message }], 'image_invalid');
  }
  return readLogo(Buffer.from(base64, 'base64')).catch((error: unknown) => {
    throw error instanceof Refusal ? invalid([{ path: 'logo', message: error.message }], error.code) : error;
  });
}

const branding = { path: '/sign/v1/branding', access, answer: brandingAnswer };

export const brandingRoutes: Route[] = [
  ...alsoUnderClients([
    route({
      ...branding,
      method: 'get',
      operationId: 'getBranding',
      summary: "Show the organization's logo, colours, texts and embedding origins",
      handle: async (call) => present(await call.records.brandings.find(call.who.organization.id)),
    }),
    route({
      ...branding,
      method: 'put',
      operationId: 'setBranding',
      summary: "Replace the organization's branding",
      description: 'What is left out goes back to its default.',
      body: brandingRequest,
      bodyBytes: brandingLimits.bodyBytes,
      async handle(call) {
        const organizationId = call.who.organization.id;
        const next = { ...call.body, logo: call.body.logo === undefined ? null : await logoFrom(call.body.logo) };
        await call.records.brandings.set(organizationId, next);
        return present(next);
      },
    }),
    route({
      ...branding,
      method: 'delete',
      operationId: 'resetBranding',
      summary: "Go back to the service's own look",
      async handle(call) {
        await call.records.brandings.remove(call.who.organization.id);
        return present(null);
      },
    }),
  ]),
  route({
    method: 'get',
    path: '/sign/v1/branding/texts',
    operationId: 'listTexts',
    summary: 'List every text that can be changed, as a reader with this locale gets it now',
    access,
    query: textsQuery,
    answer: textsAnswer,
    async handle({ looks, who, query }) {
      const { brand: _brand, ...catalog } = await looks.wordingOf(who.organization.id, query.locale);
      const texts = new Map(flatten(catalog));
      return [...slotsOf(plainLocale(query.locale) ?? 'en')].map(([key, { placeholders }]) => {
        const text = texts.get(key) ?? texts.get(key.replace(/\w+$/, 'other'));
        return { key, text: String(text), placeholders };
      });
    },
  }),
];
