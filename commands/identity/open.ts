import { openOidc } from '../../backends/identity/oidc.js';
import type { RelyingParty } from '../../backends/identity/relying-party.js';
import { openSaml } from '../../backends/identity/saml.js';
import { addressesOf } from '../../domain/identity/addresses.js';
import type { OidcTerms, SamlTerms } from '../../domain/identity/schemas.js';
import type { Context } from '../context.js';

export function relyingPartyOf({ http, publicUrl }: Context, id: string, terms: OidcTerms | SamlTerms): RelyingParty {
  const addresses = addressesOf(publicUrl, id);
  return terms.kind === 'oidc' ? openOidc(http, terms, addresses) : openSaml(http, terms, addresses);
}
