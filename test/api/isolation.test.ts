import { expect, test } from '@jest/globals';
import { bearer, call, type Client, field, form, newOrganization, ok, person, sign, until } from '../support/client.js';
import { startProvider } from '../support/csc.js';
import { plainPdf } from '../support/pdfs.js';
import { testPkcs12 } from '../support/pki.js';
import { sharedStack } from '../support/shared-stack.js';

const shared = sharedStack();
const tokenOf = (link: string) => link.split('/').at(-1)!;
const keyIdOf = ({ apiKey }: Client) => apiKey.split('.')[0];
const templateOn = (file: unknown) => ({ name: 'Lease', files: [file], roles: [{ name: 'Tenant' }] });
const keyNamed = (name: string) => ({ name, algorithm: 'P-256', subject: [{ attribute: 'CN', value: name }] });
const sealOf = async (name: string) => form((await testPkcs12({ password: 'x', name })).bytes, { password: 'x' });

function formWith(content: Uint8Array | string, name: string, parts: Record<string, string>) {
  const data = form(Buffer.from(content), { name });
  for (const [part, value] of Object.entries(parts)) data.set(part, value);
  return data;
}

const rowsFor = (templateId: string) =>
  formWith('name,email\nAda Quill,ada@example.com\n', 'rows.csv', { templateId, channel: 'none' });

/** An organization with one of everything, all at rest. Gives the ids by their names in paths. */
async function furnish(victim: Client) {
  const { stack } = shared;
  const post = (path: string, body: unknown) => ok(victim.request('POST', path, body));
  const [file, attachment] = [await victim.upload(), await victim.upload()];
  const template = await post('/templates', templateOn(file));
  const batch = await post('/batches', rowsFor(template.id));
  await until('the batch', async () => (await victim.get(`/batches/${batch.id}`)).state === 'completed');

  // Its own server answers 404, which leaves a delivery in the log.
  const webhook = await post('/webhooks', { url: `${stack.url}/nowhere`, events: ['invitee.signed'] });
  const invitees = [person('Ada Quill', { fields: [field('signature', file.id)] }), person('Bo Quill')];
  const { dossier, invites, links } = await victim.start({
    files: [file],
    attachments: [attachment],
    invitees,
    reference: 'SECRET',
  });
  await ok(sign(links[0]));
  const delivery = await until('a delivery', async () =>
    (await victim.get(`/webhooks/${webhook.id}/deliveries`)).deliveries.find(({ attempts }: any) => attempts.length),
  );
  const csc = await startProvider();
  const terms = { ...csc.terms(1), name: 'Victim Trust' };
  const provider = await ok(call('POST', `${stack.url}/trust/v1/providers`, terms, bearer(victim.apiKey))).finally(
    csc.stop,
  );
  const { serialNumber } = await victim.get('/seal');
  const spare = { name: 'Victim TSA', url: `${stack.url}/nowhere`, priority: 200 };
  const addTsa = (body: object) =>
    ok(call('POST', `${stack.url}/trust/v1/timestamp-authorities`, body, bearer(victim.apiKey)));
  await addTsa({ name: 'built-in' });
  const tsa = await addTsa(spare);
  await ok(victim.request('PUT', '/seal', await sealOf('Victim Ltd')));
  const trusted = (path: string, body?: object) =>
    ok(call('POST', `${stack.url}/trust/v1${path}`, body, bearer(victim.apiKey)));
  const key = await trusted(`/keys/${(await trusted('/keys', keyNamed('Payroll'))).id}/certify`);
  const profile = await trusted('/profiles', { name: 'payroll', description: 'Victim' });
  await trusted('/sign-hash', { hash: key.thumbprint, key: key.id, reason: 'Victim' });
  await ok(victim.request('PUT', '/branding', { colors: { primary: '#123456' } }));

  const organizations = await ok(
    call('GET', `${stack.url}/admin/v1/organizations`, undefined, bearer(stack.operatorKey)),
  );
  return {
    organizationId: organizations.find(({ name }: any) => name === 'Victim Ltd').id,
    keyId: keyIdOf(victim),
    fileId: file.id,
    attachmentId: attachment.id,
    dossierId: dossier.id,
    inviteeId: dossier.invitees[1].id,
    inviteId: invites[0].id,
    fieldId: dossier.invitees[0].fields[0].id,
    templateId: template.id,
    batchId: batch.id,
    serviceAccountId: (await post('/service-accounts', { name: 'Victim ERP' })).id,
    webhookId: webhook.id,
    deliveryId: delivery.id,
    signingKeyId: key.id,
    thumbprint: key.thumbprint,
    profileId: profile.id,
    serialNumber,
    authorityId: tsa.id,
    providerId: provider.id,
  };
}

/** The status that the stranger gets. The other properties replace the victim's ids in the path. */
type Attempt = { status: number; body?: unknown; query?: string; [id: string]: unknown };

async function attemptsOn(theirs: Awaited<ReturnType<typeof furnish>>, stranger: Client, own: any) {
  const eve = person('Eve Other');
  const draft = await stranger.create({ invitees: [eve], prepare: true });
  const returned = await stranger.start({ invitees: [eve] });
  await ok(call('POST', `${returned.links[0]}/return`, { reason: 'No' }));
  const template = await ok(stranger.request('POST', '/templates', templateOn(draft.files[0])));
  const webhook = await ok(
    stranger.request('POST', '/webhooks', { url: `${shared.stack.url}/nowhere`, events: ['dossier.expired'] }),
  );

  const file = { id: theirs.fileId };
  const terms = (more: object = {}) => ({ name: 'Mine', files: draft.files, invitees: [eve], ...more });
  const missing = (body?: unknown): Attempt[] => [{ status: 404, body }];
  /** Also when it is named under a dossier, or a webhook, of the stranger's own. */
  const missingUnderOwn = (body?: unknown): Attempt[] => [
    ...missing(body),
    { status: 404, body, dossierId: own.dossier.id, webhookId: webhook.id },
  ];
  const allowed = (status = 200, body?: unknown): Attempt[] => [{ status, body }];
  const missingKey = (body?: unknown): Attempt[] => [{ status: 404, body, keyId: theirs.signingKeyId }];
  const withData = (bytes: Uint8Array, data: object) => formWith(bytes, 'a', { data: JSON.stringify(data) });
  const [pdf, hash, p12] = [await plainPdf(), '0'.repeat(64), await testPkcs12({ password: 'x' })];
  const certificate = (await stranger.get('/seal')).chain[0];
  const theirsToSignWith = [{ key: theirs.signingKeyId }, { key: 'Payroll' }, { profile: 'payroll' }];
  const preparing = { token: tokenOf(draft.prepareUrl) };

  const attempts: Record<string, Attempt[]> = {
    upload: allowed(201, form(await plainPdf())),
    uploadAttachment: allowed(201, form(await plainPdf())),
    listFileFields: missing(),
    createDossier: [
      { files: [file] },
      { attachments: [file] },
      { templateId: theirs.templateId },
      { signatureLevel: 'qes', invitees: [{ ...eve, credential: { provider: theirs.providerId, id: 'any' } }] },
    ].flatMap((more) => missing(terms(more))),
    listDossiers: [{ status: 200 }, { status: 200, query: '?reference=SECRET' }],
    getDossier: missing(),
    replaceDraft: [...missing(terms()), { status: 404, body: terms({ files: [file] }), dossierId: draft.id }],
    cancelDossier: missing(),
    resubmitDossier: [...missing(), { status: 404, body: { files: [file] }, dossierId: returned.dossier.id }],
    extendDossier: missing({ expiresIn: 9_000_000 }),
    invite: [
      ...missing([{ inviteeId: theirs.inviteeId }]),
      { status: 400, body: [{ inviteeId: theirs.inviteeId }], dossierId: own.dossier.id },
    ],
    listInvites: missing(),
    getInvite: missingUnderOwn(),
    revokeInvite: missingUnderOwn(),
    addInvitee: [
      ...missing(eve),
      { status: 400, body: { ...eve, fields: [field('text', file.id)] }, dossierId: own.dossier.id },
    ],
    correctInvitee: missingUnderOwn({ email: eve.email }),
    remind: missingUnderOwn(),
    unblock: missingUnderOwn(),
    getFieldValue: missingUnderOwn(),
    getFieldAttachment: missingUnderOwn(),
    download: [
      { status: 404, query: '?round=1' },
      { status: 404, query: `?round=1&file=${file.id}`, dossierId: own.dossier.id },
    ],
    listEvents: missing(),

    downloadCopy: missing(),
    verify: [{ status: 404, query: `?hash=${(await shared.api.upload()).hash}` }],
    verifyFile: missing(form(await plainPdf())),
    validateFile: allowed(200, form(await plainPdf())),
    validateCertificate: allowed(200, { certificate: await (await fetch(`${shared.stack.url}/pki/root.pem`)).text() }),
    getSignerView: allowed(),
    getSignerFile: missing(),
    getOwnerAttachment: missing(),
    attach: allowed(400, formWith(await plainPdf(), 'a.pdf', { fieldId: theirs.fieldId })),
    sign: allowed(400, { consent: true, values: { [theirs.fieldId]: 'Eve' } }),
    sendCode: allowed(409),
    verifyCode: allowed(400, { code: '000000' }),
    openWaiting: allowed(),
    delegate: allowed(403, eve),
    decline: [{ status: 409, body: { reason: 'No', dossierId: theirs.dossierId }, token: tokenOf(returned.links[0]) }],
    return: [{ status: 200, body: { reason: 'No', dossierId: theirs.dossierId }, token: tokenOf(returned.links[0]) }],
    getPrepareView: [...missing(), { status: 200, ...preparing }],
    getPrepareFile: [{ status: 404, ...preparing }],
    savePreparedFields: [{ status: 400, body: { invitees: [{ id: theirs.inviteeId, fields: [] }] }, ...preparing }],

    createTemplate: missing(templateOn(file)),
    listTemplates: allowed(),
    getTemplate: missing(),
    replaceTemplate: [
      ...missing(templateOn(draft.files[0])),
      { status: 404, body: templateOn(file), templateId: template.id },
    ],
    deleteTemplate: missing(),
    getTemplateCsv: missing(),
    createBatch: missing(rowsFor(theirs.templateId)),
    listBatches: allowed(),
    getBatch: missing(),
    cancelBatch: missing(),
    listBatchRows: missing(),
    getBatchCsv: missing(),

    createWebhook: allowed(201, { url: webhook.url, events: webhook.events }),
    listWebhooks: allowed(),
    getWebhook: missing(),
    changeWebhook: missing({ enabled: false }),
    deleteWebhook: missing(),
    rotateWebhookSecret: missing(),
    listDeliveries: missing(),
    getDelivery: missingUnderOwn(),
    redeliver: missingUnderOwn(),
    redeliverMissing: missing(),

    createServiceAccount: allowed(201, { name: 'Mine' }),
    listServiceAccounts: allowed(),
    getServiceAccount: missing(),
    replaceServiceAccountKey: missing(),
    revokeServiceAccount: missing(),
    createToken: allowed(400),
    createKey: allowed(201, { organizationId: theirs.organizationId }),
    listKeys: allowed(),
    rotateKey: missing(),
    revokeKey: missing(),
    getSeal: allowed(),
    setSeal: allowed(200, await sealOf('Stranger Ltd')),
    resetSeal: allowed(),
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
    createProvider: allowed(422, { name: 'Mine', url: `${shared.stack.url}/csc/v1` }),
    listProviders: allowed(),
    getProvider: missing(),
    replaceProvider: missing({ name: 'Mine', url: `${shared.stack.url}/csc/v1` }),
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
    getBranding: allowed(),
    setBranding: allowed(200, { colors: { primary: '#654321' } }),
    resetBranding: allowed(),
    listTexts: allowed(),
    createOrganization: allowed(401, { name: 'Mine' }),
    listOrganizations: allowed(401),
    createKeyForOrganization: allowed(401),
  };
  for (const [name, plain] of Object.entries(attempts).filter(([key]) => /webhook|deliver|branding/i.test(key))) {
    attempts[`${name}ByKey`] = [
      ...missing(plain[0].body),
      ...plain.map((attempt) => ({ ...attempt, keyId: keyIdOf(stranger) })),
    ];
  }
  return attempts;
}

test('no route lets one organization read or change what another has', async () => {
  const { stack } = shared;
  const [victim, stranger] = [await newOrganization(stack, { name: 'Victim Ltd' }), await newOrganization(stack)];
  const theirs = await furnish(victim);
  const own = await stranger.start({ invitees: [person('Eve Other')] });
  const attempts = await attemptsOn(theirs, stranger, own);

  const dossier = `/dossiers/${theirs.dossierId}`;
  const paths = [
    '/dossiers',
    `${dossier}/invites`,
    `${dossier}/events`,
    '/templates',
    '/batches',
    '/webhooks',
    '/clients',
    '/service-accounts',
    '/seal',
    '/branding',
  ];
  const before = await Promise.all(paths.map(victim.get));
  const document = await ok(call('GET', `${stack.url}/openapi.json`));
  // test/guarantee has a table of its own, by role.
  const operations = Object.entries<any>(document.paths)
    .filter(([path]) => !/^\/(applicant|guarantor|beneficiary|g)\//.test(path))
    .flatMap(([path, methods]) =>
      Object.entries<any>(methods).map(([method, { operationId }]) => ({ path, method, operationId })),
    );
  // A new route must be added above.
  expect(new Set(operations.map(({ operationId }) => operationId))).toEqual(new Set(Object.keys(attempts)));

  const [got, wanted]: unknown[][] = [[], []];
  for (const { path, method, operationId } of operations) {
    for (const { status, body, query = '', ...ids } of attempts[operationId]) {
      const named: any = { ...theirs, token: tokenOf(own.links[0]), ...ids };
      const url = stack.url + path.replaceAll(/\{(\w+)\}/g, (_, name) => named[name]) + query;
      const answer = await call(method.toUpperCase(), url, body, bearer(stranger.apiKey));
      const secrets = [
        'Ada Quill',
        'Victim',
        '#123456',
        theirs.dossierId,
        theirs.keyId,
        theirs.webhookId,
        theirs.batchId,
      ];
      got.push([operationId, answer.status, secrets.filter((secret) => String(answer.bytes).includes(secret))]);
      wanted.push([operationId, status, []]);
    }
  }
  expect(got).toEqual(wanted);
  expect(await Promise.all(paths.map(victim.get))).toEqual(before);
});
