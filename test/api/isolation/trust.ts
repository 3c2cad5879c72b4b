// The CA, timestamp authorities, providers, signing keys and profiles.
import { bearer, call, form, ok } from '../../support/client.js';
import { startProvider } from '../../support/csc.js';
import { plainPdf } from '../../support/pdfs.js';
import { testPkcs12 } from '../../support/pki.js';
import { allowed, type Area, type Attempt, formWith, missing } from './scene.js';

const keyNamed = (name: string) => ({ name, algorithm: 'P-256', subject: [{ attribute: 'CN', value: name }] });

export const trust: Area = async ({ stack, victim, stranger, theirs }) => {
  const trusted = (path: string, body?: object) =>
    ok(call('POST', `${stack.url}/trust/v1${path}`, body, bearer(victim.apiKey)));
  const csc = await startProvider();
  const provider = await trusted('/providers', { ...csc.terms(1), name: 'Victim Trust' }).finally(csc.stop);
  await trusted('/timestamp-authorities', { name: 'built-in' });
  const tsa = await trusted('/timestamp-authorities', {
    name: 'Victim TSA',
    url: `${stack.url}/nowhere`,
    priority: 200,
  });
  const key = await trusted(`/keys/${(await trusted('/keys', keyNamed('Payroll'))).id}/certify`);
  const profile = await trusted('/profiles', { name: 'payroll', description: 'Victim' });
  await trusted('/sign-hash', { hash: key.thumbprint, key: key.id, reason: 'Victim' });
  Object.assign(theirs, {
    signingKeyId: key.id,
    thumbprint: key.thumbprint,
    profileId: profile.id,
    authorityId: tsa.id,
    providerId: provider.id,
  });

  const missingKey = (body?: unknown): Attempt[] => [{ status: 404, body, keyId: theirs.signingKeyId }];
  const withData = (bytes: Uint8Array, data: object) => formWith(bytes, 'a', { data: JSON.stringify(data) });
  const [pdf, hash, p12] = [await plainPdf(), '0'.repeat(64), await testPkcs12({ password: 'x' })];
  const certificate = (await stranger.get('/seal')).chain[0];
  const theirsToSignWith = [{ key: theirs.signingKeyId }, { key: 'Payroll' }, { profile: 'payroll' }];

  const attempts = {
    getRootCertificate: allowed(),
    getCrl: [{ status: 200, name: 'issuing' }],
    getIssuerCertificate: [{ status: 200, name: 'issuing' }],
    askOcsp: allowed(),
    askTsa: allowed(),
    listIssuedCertificates: allowed(),
    getIssuedCertificate: missing(),
    revokeIssuedCertificate: missing({ reason: 'keyCompromise' }),
    listAnyCertificates: allowed(401),
    getAnyCertificate: allowed(401),
    revokeAnyCertificate: allowed(401, { reason: 'keyCompromise' }),
    listAuthorityKeys: allowed(401),
    renewAuthorityKey: allowed(401, { role: 'tsa' }),
    createTimestampAuthority: allowed(201, { name: 'built-in' }),
    listTimestampAuthorities: allowed(),
    getTimestampAuthority: missing(),
    replaceTimestampAuthority: missing({ name: 'built-in' }),
    deleteTimestampAuthority: missing(),
    createProvider: allowed(422, { name: 'Mine', url: `${stack.url}/csc/v1` }),
    listProviders: allowed(),
    getProvider: missing(),
    replaceProvider: missing({ name: 'Mine', url: `${stack.url}/csc/v1` }),
    deleteProvider: missing(),
    listProviderCredentials: missing(),
    sendProviderCode: allowed(409),
    signFile: theirsToSignWith.flatMap((named) => missing(withData(pdf, named))),
    signHash: theirsToSignWith.flatMap((named) => missing({ hash, ...named })),
    listSignatureFields: allowed(200, form(pdf)),
    extendSignatures: allowed(422, form(pdf)),
    timestamp: allowed(200, { hash }),
    createSigningKey: allowed(201, keyNamed('Mine')),
    importSigningKey: allowed(201, withData(p12.bytes, { name: 'Imported', password: 'x' })),
    // test/keys tries another's label in an HSM.
    adoptSigningKey: allowed(400, { name: 'Adopted', label: 'Payroll', certificate }),
    linkSigningKey: missing({ name: 'Linked', provider: theirs.providerId, credentialId: 'ada' }),
    renewSigningKey: missing({ thumbprint: theirs.thumbprint }),
    finalizeSigningKey: missingKey({ certificate }),
    certifySigningKey: missingKey(),
    withdrawRenewal: missingKey(),
    listSigningKeys: allowed(),
    getSigningKey: missingKey(),
    changeSigningKey: missingKey({ enabled: false }),
    deleteSigningKey: missingKey(),
    unlockSigningKey: missingKey(),
    listSigningKeyUses: missingKey(),
    listUses: allowed(),
    sendKeyCode: missingKey(),
    verifyKeyCode: missingKey({ code: '000000' }),
    createProfile: missing({ name: 'mine', key: theirs.signingKeyId }),
    listProfiles: allowed(),
    getProfile: missing(),
    enableProfile: missing({ enabled: false }),
    addProfileVersion: missing({}),
  };
  return { reads: ['/trust/v1/keys', '/trust/v1/profiles'], attempts };
};
