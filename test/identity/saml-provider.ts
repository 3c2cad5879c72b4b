// A SAML identity provider made with samlify. Anyone may log in by a national id.
import { createPrivateKey, randomUUID } from 'node:crypto';
import samlify from 'samlify';
import { toPem } from '../../trust/x509/index.js';
import { testCredential } from '../support/pki.js';
import { formOf, html, listen, LOGIN_FORM } from './server.js';

export const SMARTCARD = 'urn:oasis:names:tc:SAML:2.0:ac:classes:SmartcardPKI';
const REDIRECT = 'urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect';

// It has no schema validator of its own, so our requests are parsed and not held against the schema.
samlify.setSchemaValidator({ validate: async () => 'not validated' });

export async function pemPair(algorithm: 'rsa' | 'p256' = 'rsa') {
  const { credential } = await testCredential({ algorithm });
  const key = createPrivateKey({ key: Buffer.from(credential.privateKey), format: 'der', type: 'pkcs8' });
  return { privateKey: String(key.export({ type: 'pkcs8', format: 'pem' })), certificate: toPem(credential.chain[0]) };
}

export const inMinutes = (minutes: number) => new Date(Date.now() + minutes * 60_000).toISOString();

const attribute = (name: string, value: string) =>
  `<saml:Attribute Name="${name}"><saml:AttributeValue>${value}</saml:AttributeValue></saml:Attribute>`;

export interface Options {
  /** In place of the values in samlify's template. */
  tags?: Record<string, string>;
  /** Changes the response before it is signed. */
  edit?: (xml: string) => string;
  idp?: object;
  sp?: object;
}

export async function startSaml() {
  const { privateKey, certificate } = await pemPair();
  const site = await listen(async (request, response) => {
    const url = new URL(request.url!, site.url);
    if (url.pathname === '/metadata') return response.end(entity().getMetadata());
    if (!url.searchParams.has('SAMLRequest')) return response.writeHead(400).end();
    if (request.method === 'GET') return html(response, LOGIN_FORM);
    const { fields, action } = await saml.respond(url.href, (await formOf(request)).get('login')!);
    const inputs = [...fields].map(([name, value]) => `<input type="hidden" name="${name}" value="${value}">`);
    saml.lastForm = `<form method="post" action="${action}">${inputs.join('')}</form><script>document.forms[0].submit()</script>`;
    html(response, saml.lastForm);
  });
  const entity = (settings: object = {}) =>
    samlify.IdentityProvider({
      entityID: 'https://idp.example.test/saml',
      privateKey,
      signingCert: certificate,
      singleSignOnService: [{ Binding: REDIRECT, Location: `${site.url}/sso` }],
      singleLogoutService: [{ Binding: REDIRECT, Location: `${site.url}/slo` }],
      ...settings,
    });

  const saml = Object.assign(site, {
    metadata: (settings?: object): string => entity(settings).getMetadata(),
    /** Of the service provider, which a test registers. */
    theirMetadata: '',
    lastForm: '',
    /** Reads the request in an address, and gives the form that a browser would post back. */
    async respond(address: string, nationalId: string, { tags, edit = (xml) => xml, ...settings }: Options = {}) {
      const idp = entity(settings.idp);
      const sp = samlify.ServiceProvider({ metadata: saml.theirMetadata, ...settings.sp });
      const { search, searchParams } = new URL(address);
      const signed = { query: Object.fromEntries(searchParams), octetString: search.slice(1).split('&Signature=')[0] };
      const request = await idp.parseLoginRequest(sp, 'redirect', signed);
      const action = String(sp.entityMeta.getAssertionConsumerService('post'));
      const values = {
        ID: `_${randomUUID()}`,
        AssertionID: `_${randomUUID()}`,
        IssueInstant: inMinutes(0),
        Destination: action,
        SubjectRecipient: action,
        InResponseTo: request.extract.request.id,
        Issuer: idp.entityMeta.getEntityID(),
        Audience: sp.entityMeta.getEntityID(),
        StatusCode: 'urn:oasis:names:tc:SAML:2.0:status:Success',
        NameIDFormat: 'urn:oasis:names:tc:SAML:2.0:nameid-format:persistent',
        NameID: `person-${nationalId}`,
        ConditionsNotBefore: inMinutes(0),
        ConditionsNotOnOrAfter: inMinutes(5),
        SubjectConfirmationDataNotOnOrAfter: inMinutes(5),
        AuthnStatement: `<saml:AuthnStatement AuthnInstant="${tags?.AuthnInstant ?? inMinutes(0)}"><saml:AuthnContext><saml:AuthnContextClassRef>${SMARTCARD}</saml:AuthnContextClassRef></saml:AuthnContext></saml:AuthnStatement>`,
        AttributeStatement: `<saml:AttributeStatement>${attribute('nationalId', nationalId)}${attribute('givenName', 'Björn')}${attribute('sn', 'Exempel')}</saml:AttributeStatement>`,
        ...tags,
      };
      const template = samlify.SamlLib.defaultLoginResponseTemplate.context;
      const context = edit(template.replaceAll(/\{(\w+)\}/g, (_, tag) => values[tag]));
      const made = await idp.createLoginResponse(sp, request, 'post', {}, () => ({ id: values.ID, context }));
      const fields = new URLSearchParams({ SAMLResponse: made.context, RelayState: searchParams.get('RelayState')! });
      return { fields, action, request: request.samlContent };
    },
  });
  return saml;
}

export const samlSettings = (source: object) => ({
  kind: 'saml',
  name: 'Example eID',
  level: 3,
  authnContexts: [SMARTCARD],
  match: { claim: 'nationalId', equals: 'reference' },
  ...source,
});
