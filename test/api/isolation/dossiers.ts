// Dossiers and their links, templates and batches.
import { expect } from '@jest/globals';
import { call, field, form, ok, person, sign, until } from '../../support/client.js';
import { plainPdf } from '../../support/pdfs.js';
import { allowed, type Area, type Attempt, formWith, missing, post, type Scene, tokenOf } from './scene.js';

const templateOn = (file: unknown) => ({ name: 'Lease', files: [file], roles: [{ name: 'Tenant' }] });

const rowsFor = (templateId: string) =>
  formWith('name,email\nAda Quill,ada@example.com\n', 'rows.csv', { templateId, channel: 'none' });

async function furnish({ victim }: Scene) {
  const [file, attachment] = [await victim.upload(), await victim.upload()];
  const template = await post(victim, '/templates', templateOn(file));
  const batch = await post(victim, '/batches', rowsFor(template.id));
  await until('the batch', async () => (await victim.get(`/batches/${batch.id}`)).state === 'completed');
  const invitees = [person('Ada Quill', { fields: [field('signature', file.id)] }), person('Bo Quill')];
  const { dossier, invites, links } = await victim.start({
    files: [file],
    attachments: [attachment],
    invitees,
    reference: 'SECRET',
  });
  await ok(sign(links[0]));
  await victim.when(dossier, 'the signature', (now) => now.invitees[0].progress === 'done');
  return {
    fileId: file.id,
    attachmentId: attachment.id,
    dossierId: dossier.id,
    inviteeId: dossier.invitees[1].id,
    inviteId: invites[0].id,
    fieldId: dossier.invitees[0].fields[0].id,
    templateId: template.id,
    batchId: batch.id,
  };
}

export const dossiers: Area = async (scene) => {
  const { stack, victim, stranger, own } = scene;
  const theirs = Object.assign(scene.theirs, await furnish(scene));
  const eve = person('Eve Other');
  const draft = await stranger.create({ invitees: [eve], prepare: true });
  const returned = await stranger.start({ invitees: [eve] });
  await ok(call('POST', `${returned.links[0]}/return`, { reason: 'No' }));
  const template = await ok(stranger.request('POST', '/templates', templateOn(draft.files[0])));

  const file = { id: theirs.fileId };
  const terms = (more: object = {}) => ({ name: 'Mine', files: draft.files, invitees: [eve], ...more });
  /** Also when it is named under a dossier of the stranger's own. */
  const missingUnderOwn = (body?: unknown): Attempt[] => [
    ...missing(body),
    { status: 404, body, dossierId: own.dossier.id },
  ];
  const preparing = { token: tokenOf(draft.prepareUrl) };

  const attempts = {
    upload: allowed(201, form(await plainPdf())),
    uploadAttachment: allowed(201, form(await plainPdf())),
    listFileFields: missing(),
    createDossier: [
      { files: [file] },
      { attachments: [file] },
      { templateId: theirs.templateId },
      { signatureLevel: 'qes', invitees: [{ ...eve, credential: { provider: theirs.providerId, id: 'any' } }] },
      { stamps: [{ when: 'after', key: theirs.signingKeyId }] },
      { invitees: [{ ...eve, signerId: theirs.signerId }] },
    ]
      .flatMap((more) => missing(terms(more)))
      .concat({
        status: 400,
        answer: { detail: expect.stringContaining("none of this organization's") },
        body: terms({ invitees: [{ ...eve, authenticationMethods: [`provider:${theirs.identityProviderId}`] }] }),
      }),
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
    verify: [{ status: 404, query: `?hash=${(await victim.upload()).hash}` }],
    verifyFile: missing(form(await plainPdf())),
    validateFile: allowed(200, form(await plainPdf())),
    validateCertificate: allowed(200, { certificate: await (await fetch(`${stack.url}/pki/root.pem`)).text() }),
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
  };
  const dossier = `/dossiers/${theirs.dossierId}`;
  return { reads: ['/dossiers', `${dossier}/invites`, `${dossier}/events`, '/templates', '/batches'], attempts };
};
