/** The rules of the Web Browser SSO profile (SAML 2.0 Profiles, 4.1.4) that node-saml leaves to its caller. */
import type { Asserted } from '../../domain/identity/identity.js';
import { identityLimits } from '../../domain/identity/limits.js';
import { type Challenge, isFresh } from '../../domain/identity/sign-in.js';
import { DS } from '../../trust/xml/identifiers.js';
import { attributeOf, elementsIn, find, findAll, isElement, textOf, type XmlElement } from '../../trust/xml/tree.js';
import { SignInError, unsound } from './relying-party.js';
import { ASSERTION, PROTOCOL, readXml, SAML, timeIn } from './saml-xml.js';

export interface Expected {
  challenge: Challenge;
  issuer: string;
  recipient: string;
  authnContexts: string[];
}

export const requestIdOf = ({ nonce }: Challenge): string => `_${nonce}`;

/** Nothing here need be signed, so it is read only for reasons to refuse. */
export function screenResponse(base64: string, { challenge, recipient }: Expected): void {
  if (base64.length > identityLimits.responseBytes) throw unsound('The response is too large. Send fewer attributes.');
  const { root, document } = readXml('The response', Buffer.from(base64, 'base64'));
  if (document.nodes.length > identityLimits.responseNodes) {
    throw unsound('The response has too many elements. Send fewer attributes.');
  }
  if (!isElement(root, PROTOCOL, 'Response')) throw unsound('The answer is no SAML 2.0 response.');
  if (attributeOf(root, 'InResponseTo') !== requestIdOf(challenge)) {
    throw unsound("The response's InResponseTo is not our request.");
  }
  if ((attributeOf(root, 'Destination') ?? recipient) !== recipient) {
    throw unsound(`The response's Destination is not ${recipient}.`);
  }
  const status = find(root, PROTOCOL, 'Status', 'StatusCode');
  if (attributeOf(status, 'Value') !== `${SAML}:status:Success`) {
    const code = attributeOf(find(status, PROTOCOL, 'StatusCode') ?? status, 'Value');
    throw new SignInError('refused', `The provider answered "${code?.split(':').at(-1) ?? ''}".`);
  }
  if (find(root, ASSERTION, 'EncryptedAssertion')) {
    throw unsound('The assertion is encrypted. Have the provider sign it only.');
  }
  const elements = document.nodes.filter((node) => node.kind === 'element');
  if (elements.filter(({ local }) => local === 'Assertion').length !== 1) {
    throw unsound('The response must hold exactly one assertion.');
  }
  if (!find(find(root, ASSERTION, 'Assertion'), DS, 'Signature')) {
    throw unsound('The assertion is not signed. A signature on the response alone is not enough.');
  }
  const methods = elements.filter(({ local }) => local === 'SignatureMethod' || local === 'DigestMethod');
  if (!methods.every((method) => /sha(256|384|512)/.test(attributeOf(method, 'Algorithm') ?? ''))) {
    throw unsound('The response is signed with a weak hash. Have the provider use SHA-256.');
  }
}

function checkConfirmation(assertion: XmlElement, { challenge, recipient }: Expected): void {
  const [now, slack] = [Date.now(), identityLimits.clockSeconds * 1000];
  const tests: [string, (data: XmlElement) => boolean][] = [
    [`the Recipient ${recipient}`, (data) => attributeOf(data, 'Recipient') === recipient],
    ['our request as its InResponseTo', (data) => attributeOf(data, 'InResponseTo') === requestIdOf(challenge)],
    [
      'times that hold now',
      (data) => (timeIn(data, 'NotBefore') ?? 0) <= now + slack && (timeIn(data, 'NotOnOrAfter') ?? 0) > now - slack,
    ],
  ];
  let left = findAll(assertion, ASSERTION, 'Subject', 'SubjectConfirmation')
    .filter((confirmation) => attributeOf(confirmation, 'Method') === `${SAML}:cm:bearer`)
    .flatMap((confirmation) => findAll(confirmation, ASSERTION, 'SubjectConfirmationData'));
  for (const [wanted, holds] of tests) {
    left = left.filter(holds);
    if (left.length === 0) throw unsound(`The assertion has no bearer confirmation with ${wanted}.`);
  }
}

function attributesOf(assertion: XmlElement): Record<string, string[]> {
  const attributes = new Map<string, string[]>();
  for (const attribute of findAll(assertion, ASSERTION, 'AttributeStatement', 'Attribute')) {
    const name = attributeOf(attribute, 'Name') ?? '';
    const values = findAll(attribute, ASSERTION, 'AttributeValue').map((value) =>
      textOf(find(value, ASSERTION, 'NameID') ?? value),
    );
    attributes.set(name, [...(attributes.get(name) ?? []), ...values]);
  }
  return Object.fromEntries(attributes);
}

/** `signed` is the XML that the signature was checked over, and nothing else is read. */
export function readAssertion(signed: string, expected: Expected): Asserted {
  const { root: assertion } = readXml('The assertion', Buffer.from(signed));
  const Issuer = textOf(find(assertion, ASSERTION, 'Issuer'));
  if (Issuer !== expected.issuer) throw unsound(`The assertion's Issuer is not ${expected.issuer}.`);
  checkConfirmation(assertion, expected);
  // SAML Core 2.5.1: a condition that is not understood leaves an assertion in doubt.
  const known = ['AudienceRestriction', 'OneTimeUse', 'ProxyRestriction'];
  if (!elementsIn(find(assertion, ASSERTION, 'Conditions')).every(({ local }) => known.includes(local))) {
    throw unsound('The assertion has a condition that we do not know.');
  }

  const statement = find(assertion, ASSERTION, 'AuthnStatement');
  const authenticatedAt = timeIn(statement, 'AuthnInstant') ?? NaN;
  if (!isFresh(expected.challenge, authenticatedAt, Date.now())) {
    throw unsound(
      "The assertion's AuthnInstant is missing or not of this sign-in. The provider must honour ForceAuthn.",
    );
  }
  const context = textOf(find(statement, ASSERTION, 'AuthnContext', 'AuthnContextClassRef'));
  if (expected.authnContexts.length > 0 && !expected.authnContexts.includes(context)) {
    throw unsound(`The assertion's AuthnContextClassRef is "${context}", which is not one of the authnContexts.`);
  }
  const NameID = textOf(find(assertion, ASSERTION, 'Subject', 'NameID'));
  if (!NameID) throw unsound('The assertion has no NameID.');
  return {
    subject: NameID,
    claims: { ...attributesOf(assertion), NameID, Issuer, AuthnContextClassRef: context || undefined },
    authenticatedAt: new Date(authenticatedAt).toISOString(),
  };
}
