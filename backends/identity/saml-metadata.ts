/** What we need of a provider's metadata (SAML 2.0 Metadata, sections 2.3 and 2.4.3). */
import { X509Certificate } from 'node:crypto';
import { identityLimits } from '../../domain/identity/limits.js';
import { quoteAll } from '../../domain/names.js';
import { DS } from '../../trust/xml/identifiers.js';
import { ancestorsOf, attributeOf, findAll, isElement, textOf, type XmlElement } from '../../trust/xml/tree.js';
import { protectedAddress, unsound } from './relying-party.js';
import { METADATA, PROTOCOL, readXml, SAML, timeIn } from './saml-xml.js';

export interface Metadata {
  entityId: string;
  signInUrl: string;
  /** In PEM. Any of them may sign, so that a provider can change its key. */
  certificates: string[];
  wantsSignedRequests: boolean;
}

const valueOf = (element: XmlElement | undefined, name: string): string | undefined =>
  attributeOf(element, name)?.trim();

const entitiesIn = (element: XmlElement): XmlElement[] =>
  isElement(element, METADATA, 'EntityDescriptor')
    ? [element]
    : ['EntityDescriptor', 'EntitiesDescriptor']
        .flatMap((name) => findAll(element, METADATA, name))
        .flatMap(entitiesIn);

/** The metadata vouches for the key, so the certificate's own dates and issuer say nothing. */
function signingCertificate(element: XmlElement): string[] {
  try {
    const certificate = new X509Certificate(Buffer.from(textOf(element).replaceAll(/-----[^-]+-----/g, ''), 'base64'));
    const { asymmetricKeyType, asymmetricKeyDetails } = certificate.publicKey;
    const isStrong = asymmetricKeyType === 'rsa' && (asymmetricKeyDetails?.modulusLength ?? 0) >= 2048;
    return isStrong ? [certificate.toString()] : [];
  } catch {
    return [];
  }
}

function providerIn(root: XmlElement, wanted: string | undefined): { entityId: string; role: XmlElement } {
  const providers = entitiesIn(root).flatMap((entity) => {
    const entityId = valueOf(entity, 'entityID');
    const role = findAll(entity, METADATA, 'IDPSSODescriptor').find((candidate) =>
      valueOf(candidate, 'protocolSupportEnumeration')?.split(/\s+/).includes(PROTOCOL),
    );
    return entityId && role ? [{ entityId, role }] : [];
  });
  if (providers.length === 0) {
    throw unsound('The metadata describes no SAML 2.0 identity provider. Give the one with an IDPSSODescriptor.');
  }
  const [provider, other] = providers.filter(({ entityId }) => wanted === undefined || entityId === wanted);
  if (provider && !other) return provider;
  throw unsound(
    `Set issuer to one of the metadata's providers: ${quoteAll(providers.map(({ entityId }) => entityId))}.`,
  );
}

export function readMetadata(given: string | Uint8Array, issuer: string | undefined): Metadata {
  // Text has been decoded already, whatever encoding it declares.
  const bytes = typeof given === 'string' ? Buffer.from(given.trim().replace(/^<\?xml\s[^>]*>/, '')) : given;
  const { entityId, role } = providerIn(readXml('The metadata', bytes).root, issuer);
  if (![role, ...ancestorsOf(role)].every((element) => (timeIn(element, 'validUntil') ?? Infinity) > Date.now())) {
    throw unsound('The metadata is past its validUntil. Get it anew from the provider.');
  }

  const listed = findAll(role, METADATA, 'KeyDescriptor')
    .filter((key) => valueOf(key, 'use') !== 'encryption')
    .flatMap((key) => findAll(key, DS, 'KeyInfo', 'X509Data', 'X509Certificate'));
  if (listed.length > identityLimits.certificates) {
    throw unsound(`The metadata has over ${identityLimits.certificates} signing certificates. Remove the old ones.`);
  }
  const certificates = listed.flatMap(signingCertificate);
  if (certificates.length === 0) {
    throw unsound('The metadata has no readable signing certificate with an RSA key of 2048 bits or more.');
  }

  const service = findAll(role, METADATA, 'SingleSignOnService').find(
    (candidate) => valueOf(candidate, 'Binding') === `${SAML}:bindings:HTTP-Redirect`,
  );
  return {
    entityId,
    signInUrl: protectedAddress('signing in by the HTTP-Redirect binding', valueOf(service, 'Location')),
    certificates,
    wantsSignedRequests: /^(true|1)$/.test(valueOf(role, 'WantAuthnRequestsSigned') ?? ''),
  };
}
