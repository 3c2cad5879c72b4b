/** OpenID Connect Core 1.0 and Discovery 1.0: the code flow, with PKCE (RFC 7636). */
import * as client from 'openid-client';
import type { Addresses } from '../../domain/identity/addresses.js';
import { identityLimits } from '../../domain/identity/limits.js';
import { verifiedClaimOf } from '../../domain/identity/match.js';
import type { OidcTerms } from '../../domain/identity/schemas.js';
import { isFresh } from '../../domain/identity/sign-in.js';
import type { HttpClient } from '../http/client.js';
import { ask, protectedAddress, type RelyingParty, SignInError, unsound } from './relying-party.js';

const fetchThrough =
  (http: HttpClient): client.CustomFetch =>
  async (url, { method, headers, body }) => {
    const form = body instanceof URLSearchParams ? body.toString() : undefined;
    const answer = await ask(http, { method: method === 'POST' ? 'POST' : 'GET', url, headers, body: form });
    const given = Object.entries(answer.headers).map(([name, value]): [string, string] => [name, String(value)]);
    return new Response(answer.body.length > 0 ? new Uint8Array(answer.body) : null, {
      status: answer.status,
      headers: given,
    });
  };

/** The library wraps an error in others, and the innermost says most. */
function explained(error: unknown): SignInError {
  if (error instanceof client.AuthorizationResponseError) {
    const isDown = error.error === 'server_error' || error.error === 'temporarily_unavailable';
    return new SignInError(isDown ? 'unavailable' : 'refused', `The provider answered "${error.error}".`);
  }
  if (error instanceof client.ResponseBodyError) return unsound(`The provider answered "${error.error}".`);
  if (error instanceof SignInError) return error;
  if (!(error instanceof Error)) return unsound("The provider's answer cannot be read.");
  if (error.cause instanceof Error) return explained(error.cause);
  const status = error.cause instanceof Response ? ` (${error.cause.status})` : '';
  return unsound(`The provider's answer is not valid: ${error.message}${status}.`);
}

const explain = (error: unknown): never => {
  throw explained(error);
};

const isClientRefused = (error: unknown): boolean =>
  error instanceof client.WWWAuthenticateChallengeError
    ? error.status === 401
    : error instanceof client.ResponseBodyError && /^(invalid|unauthorized)_client$/.test(error.error);

/** Only the signed token speaks for these. */
const OF_THE_TOKEN = ['iss', 'acr', 'amr'];

/** Such a claim can hold a credential, which is no evidence. */
const isCredential = (name: string): boolean => name === '_claim_sources' || name.endsWith('_token');

const without = (claims: object, isLeftOut: (name: string) => boolean): Record<string, unknown> =>
  Object.fromEntries(Object.entries(claims).filter(([name]) => !isLeftOut(name)));

export function openOidc(http: HttpClient, terms: OidcTerms, { callback }: Addresses): RelyingParty {
  const { issuer, clientId, clientSecret, acrValues, match } = terms;

  /** Anew each time, so that new keys are seen at once, and no signer is sent to a provider that is down. */
  async function discover(): Promise<client.Configuration> {
    const login =
      terms.clientAuthentication === 'client_secret_post' ? client.ClientSecretPost : client.ClientSecretBasic;
    const metadata = { [client.clockTolerance]: identityLimits.clockSeconds };
    const configuration = await client
      .discovery(new URL(issuer), clientId, metadata, login(clientSecret), {
        [client.customFetch]: fetchThrough(http),
        // The library would trust TLS in place of the ID token's signature. And `ask` allows http to loopback alone.
        execute: [client.enableNonRepudiationChecks, client.allowInsecureRequests],
      })
      .catch(explain);
    const server = configuration.serverMetadata();
    // The library makes exceptions for issuers that stand for many tenants, where anybody may claim any address.
    if (new URL(server.issuer).href !== new URL(issuer).href) {
      throw unsound(`The provider calls itself "${server.issuer}". Give the issuer of your own tenant.`);
    }
    protectedAddress('signing in', server.authorization_endpoint);
    return configuration;
  }

  /** A made-up code must be turned down for being one, and not because we are unknown. */
  async function tryLogin(configuration: client.Configuration): Promise<void> {
    const parameters = { code: client.randomState(), code_verifier: client.randomPKCECodeVerifier() };
    await client
      .genericGrantRequest(configuration, 'authorization_code', { ...parameters, redirect_uri: callback })
      .catch((error: unknown) => {
        if (isClientRefused(error)) throw unsound('The provider does not accept the clientId with this clientSecret.');
        if (!(error instanceof client.ResponseBodyError)) explain(error);
      });
  }

  function needsUserInfo(token: client.IDToken): boolean {
    const verified = /^(email|phone_number)$/.test(match.claim) ? [verifiedClaimOf(match.claim)] : [];
    const wanted = [match.claim, ...verified, ...terms.keepClaims, ...(terms.nameClaims ?? ['name'])];
    return wanted.some((name) => token[name] === undefined);
  }

  return {
    async check() {
      const configuration = await discover();
      const server = configuration.serverMetadata();
      const lacks = (offered: string[] | undefined, wanted: string[]): boolean =>
        Array.isArray(offered) && wanted.length > 0 && !wanted.some((value) => offered.includes(value));
      if (lacks(server.response_types_supported, ['code'])) throw unsound('The provider has no code flow.');
      if (lacks(server.code_challenge_methods_supported, ['S256']))
        throw unsound('The provider has no PKCE with S256.');
      if (lacks(server.acr_values_supported, acrValues)) {
        throw unsound(`The provider offers none of the acrValues. It has: ${server.acr_values_supported?.join(', ')}.`);
      }
      const keys = await ask(http, { method: 'GET', url: protectedAddress('its keys', server.jwks_uri), headers: {} });
      if (keys.status !== 200) throw unsound(`The provider's keys cannot be read: the status is ${keys.status}.`);
      await tryLogin(configuration);
    },

    async begin({ state, nonce, verifier }) {
      return client.buildAuthorizationUrl(await discover(), {
        redirect_uri: callback,
        scope: [...new Set(['openid', ...terms.scopes])].join(' '),
        state,
        nonce,
        code_challenge: await client.calculatePKCECodeChallenge(verifier),
        code_challenge_method: 'S256',
        max_age: '0',
        prompt: 'login',
        ...(acrValues.length > 0 && { acr_values: acrValues.join(' ') }),
      }).href;
    },

    async finish(challenge, parameters) {
      const configuration = await discover();
      const tokens = await client
        .authorizationCodeGrant(configuration, new URL(`${callback}?${parameters.toString()}`), {
          expectedState: challenge.state,
          expectedNonce: challenge.nonce,
          pkceCodeVerifier: challenge.verifier,
        })
        .catch(explain);
      const token = tokens.claims();
      if (!token?.sub) throw unsound('The provider sent no ID token with a subject.');
      const authenticatedAt = (token.auth_time ?? NaN) * 1000;
      if (!isFresh(challenge, authenticatedAt, Date.now())) {
        throw unsound("The ID token's auth_time is missing or not of this sign-in. The provider must honour max_age.");
      }
      if (acrValues.length > 0 && !acrValues.some((value) => value === token.acr)) {
        throw unsound(`The ID token's acr is ${JSON.stringify(token.acr ?? null)}, which is not one of the acrValues.`);
      }
      const info =
        needsUserInfo(token) && configuration.serverMetadata().userinfo_endpoint
          ? await client.fetchUserInfo(configuration, tokens.access_token, token.sub).catch(explain)
          : {};
      const claims = { ...without(info, (name) => OF_THE_TOKEN.includes(name)), ...token };
      return {
        subject: token.sub,
        claims: without(claims, isCredential),
        authenticatedAt: new Date(authenticatedAt).toISOString(),
      };
    },
  };
}
