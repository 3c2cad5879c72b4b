/** A SAML 2.0 service provider: requests go by the HTTP-Redirect binding, and responses come by HTTP-POST. */
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { generateServiceProviderMetadata, SAML, type SamlConfig, ValidateInResponseTo } from '@node-saml/node-saml';
import type { Addresses } from '../../domain/identity/addresses.js';
import { identityLimits } from '../../domain/identity/limits.js';
import type { SamlTerms } from '../../domain/identity/schemas.js';
import type { Challenge } from '../../domain/identity/sign-in.js';
import type { HttpClient } from '../http/client.js';
import { ask, type RelyingParty, SignInError, unsound } from './relying-party.js';
import { type Metadata, readMetadata } from './saml-metadata.js';
import { readAssertion, requestIdOf, screenResponse } from './saml-response.js';

export function keyOf({ privateKey, certificate = '' }: SamlTerms): { privateKey: string; publicCerts: string } | null {
  if (privateKey === undefined) return null;
  try {
    const [key, own] = [createPrivateKey(privateKey.trim()), new X509Certificate(certificate.trim())];
    if (key.asymmetricKeyType === 'rsa' && own.checkPrivateKey(key)) {
      return { privateKey: key.export({ type: 'pkcs8', format: 'pem' }).toString(), publicCerts: own.toString() };
    }
  } catch {
    // Refused below.
  }
  throw unsound('The privateKey must be the RSA key of the certificate, both in PEM and with no password.');
}

const ourSide = (terms: SamlTerms, addresses: Addresses): Omit<SamlConfig, 'idpCert'> => ({
  issuer: addresses.metadata,
  callbackUrl: addresses.callback,
  identifierFormat: terms.nameIdFormat ?? null,
  wantAssertionsSigned: true,
  signatureAlgorithm: 'sha256',
  digestAlgorithm: 'sha256',
  ...keyOf(terms),
});

export const ourMetadata = (terms: SamlTerms, addresses: Addresses): string =>
  generateServiceProviderMetadata(ourSide(terms, addresses));

async function metadataOf(http: HttpClient, { metadata = '', metadataUrl, issuer }: SamlTerms): Promise<Metadata> {
  if (metadataUrl === undefined) return readMetadata(metadata, issuer);
  const { status, body } = await ask(http, { method: 'GET', url: metadataUrl, headers: {} });
  if (status === 200) return readMetadata(body, issuer);
  throw unsound(`The metadataUrl answered with status ${status}. No redirect is followed.`);
}

/** Any answer of its own will do: with no request in it, most providers give an error. */
async function answers(http: HttpClient, { signInUrl: url }: Metadata): Promise<boolean> {
  const seconds = identityLimits.answerSeconds;
  const answer = await http.send({ method: 'GET', url, headers: {}, seconds, answerBytes: 0 });
  return 'status' in answer && ![502, 503, 504].includes(answer.status);
}

/** Browsers may reach a provider that we cannot, so one that is silent when it is saved is never asked again. */
export const reachesSaml = async (http: HttpClient, terms: SamlTerms): Promise<boolean> =>
  answers(http, await metadataOf(http, terms));

export function openSaml(http: HttpClient, terms: SamlTerms, addresses: Addresses): RelyingParty {
  const { authnContexts } = terms;
  const serviceFor = (metadata: Metadata, challenge: Challenge): SAML =>
    new SAML({
      ...ourSide(terms, addresses),
      entryPoint: metadata.signInUrl,
      idpCert: metadata.certificates,
      generateUniqueId: () => requestIdOf(challenge),
      forceAuthn: true,
      authnContext: authnContexts,
      disableRequestedAuthnContext: authnContexts.length === 0,
      wantAuthnResponseSigned: false,
      acceptedClockSkewMs: identityLimits.clockSeconds * 1000,
      // It would take any request that is out. We take only the one that this browser began.
      validateInResponseTo: ValidateInResponseTo.never,
    });

  return {
    async check() {
      const isSigning = keyOf(terms) !== null;
      if ((await metadataOf(http, terms)).wantsSignedRequests && !isSigning) {
        throw unsound('The provider wants signed requests. Give a privateKey and its certificate.');
      }
    },

    async begin(challenge) {
      const metadata = await metadataOf(http, terms);
      if (terms.wasReached && !(await answers(http, metadata))) {
        throw new SignInError('unavailable', `${metadata.signInUrl} does not answer.`);
      }
      return serviceFor(metadata, challenge).getAuthorizeUrlAsync(challenge.state, {});
    },

    async finish(challenge, parameters) {
      if (parameters.get('RelayState') !== challenge.state) throw unsound('The RelayState is not that of our request.');
      const metadata = await metadataOf(http, terms);
      const SAMLResponse = parameters.get('SAMLResponse') ?? '';
      const expected = { challenge, issuer: metadata.entityId, recipient: addresses.callback, authnContexts };
      screenResponse(SAMLResponse, expected);
      const { profile } = await serviceFor(metadata, challenge)
        .validatePostResponseAsync({ SAMLResponse })
        .catch((error: Error) => {
          throw unsound(`The response is not valid: ${error.message}.`);
        });
      return readAssertion(profile?.getAssertionXml?.() ?? '', expected);
    },
  };
}
