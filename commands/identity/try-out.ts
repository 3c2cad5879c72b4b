import { SignInError } from '../../backends/identity/relying-party.js';
import { keyOf, reachesSaml } from '../../backends/identity/saml.js';
import { invalid, Refusal } from '../../domain/errors.js';
import type { ProviderTerms } from '../../domain/identity/schemas.js';
import type { Context } from '../context.js';
import { relyingPartyOf } from './open.js';

/** Those that we would connect to, by their place in the request. */
function addressesIn(terms: ProviderTerms): [path: string, url: string][] {
  if (terms.kind === 'oidc') return [['issuer', terms.issuer]];
  if (terms.kind === 'saml') return terms.metadataUrl ? [['metadataUrl', terms.metadataUrl]] : [];
  return terms.servers.map(({ host }, index) => [
    `servers[${index}].host`,
    `http://${host.includes(':') ? `[${host}]` : host}`,
  ]);
}

/** A mistake in the settings shows here, and not to a signer. Gives what is to be stored. */
export async function tryOut(context: Context, id: string, terms: ProviderTerms): Promise<ProviderTerms> {
  for (const [path, url] of addressesIn(terms)) {
    if (!URL.canParse(url)) throw invalid([{ path, message: 'Must be a host name or an IP address.' }]);
    if (await context.http.refuses(url)) {
      const message = 'Is in a private network. Use a public address, or have it listed in COUNTERSIGN_OUTBOUND_ALLOW.';
      throw invalid([{ path, message }], 'address_not_allowed');
    }
  }
  try {
    // Our metadata, which has the certificate, is served while the provider is off too.
    if (terms.kind === 'saml') keyOf(terms);
    // A provider that is down can still be turned off. A RADIUS server answers only for a person.
    if (!terms.enabled || terms.kind === 'radius') return terms;
    await relyingPartyOf(context, id, terms).check();
    return terms.kind === 'saml' ? { ...terms, wasReached: await reachesSaml(context.http, terms) } : terms;
  } catch (error) {
    throw error instanceof SignInError ? new Refusal('provider_refused', `Nothing was saved. ${error.message}`) : error;
  }
}
