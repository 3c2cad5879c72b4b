// Consent records, and OpenTimestamps proofs.
import { randomBytes, randomUUID } from 'node:crypto';
import { open } from '../../../domain/proof/rules.js';
import { firstProof } from '../../../trust/open-timestamps/proof-file.js';
import { blockAnswer } from '../../proof/calendar.js';
import { call, ok, person, sign } from '../../support/client.js';
import { withPostgres } from '../../support/postgres.js';
import { allowed, type Area, type Attempt, gives, missing, post, type Scene, tokenOf } from './scene.js';

/** The shared service has no calendar, so the row of a confirmed proof is written here. */
async function addProof({ stack, theirs: { organizationId } }: Scene, subjectId: string, hash: string) {
  const [id, nonce] = [randomUUID(), randomBytes(16)];
  const proof = {
    ...open({ id, organizationId, subjectId, hash, nonce: nonce.toString('hex') }, new Date().toISOString()),
    state: 'confirmed',
    askAt: null,
    file: firstProof(Buffer.from(hash, 'hex'), nonce, blockAnswer).toString('base64'),
  };
  const columns = 'id, "organizationId", "subjectId", hash, snapshot, revision, "createdAt"';
  const values = [id, organizationId, subjectId, hash, proof];
  await withPostgres(stack, (client) =>
    client.query(`INSERT INTO "Proof" (${columns}) VALUES ($1, $2, $3, $4, $5, 1, now())`, values),
  );
  return id;
}

export const consents: Area = async (scene) => {
  const { victim, stranger, theirs } = scene;
  const terms = { name: 'Terms', html: 'Victim terms', signer: person('Ada Quill'), reference: 'SECRET' };
  const [sealed, pending] = [await post(victim, '/consents', terms), await post(victim, '/consents', terms)];
  await ok(sign(sealed.url));
  await victim.get(`/consents/${sealed.id}/download`);
  const { recordHash } = await victim.get(`/consents/${sealed.id}`);
  Object.assign(theirs, { consentId: sealed.id, proofId: await addProof(scene, sealed.id, recordHash) });

  const mine = { name: 'Mine', payload: [1], signer: person('Eve Other') };
  const { url } = await post(stranger, '/consents', mine);
  const shown = tokenOf((await ok(call('GET', `${url}/consent`))).shownUrl);
  /** A link is for its own consent, whatever the request names, and no other kind of link stands in for it. */
  const byLink = (status: number, more?: object): Attempt[] => {
    const body = more && { ...more, consentId: pending.id };
    return [...missing(body), { status: 404, body, token: shown }, { status, body, token: tokenOf(url) }];
  };

  const attempts = {
    createConsent: allowed(201, { ...mine, organizationId: theirs.organizationId }),
    listConsents: [...allowed(), ...gives({ consents: [] }, '?reference=SECRET')],
    getConsent: missing(),
    cancelConsent: [{ status: 404, consentId: pending.id }],
    listConsentEvents: missing(),
    downloadConsent: ['record', 'shown', 'source', 'submitted'].map((type) => ({
      status: 404,
      query: `?type=${type}`,
    })),
    getConsentView: byLink(200),
    giveConsent: byLink(400, { consent: false }),
    declineConsent: byLink(200, {}),
    downloadOwnConsent: byLink(409),
    getShownDocument: [
      { status: 404, token: tokenOf(url) },
      { status: 409, token: shown },
    ],

    createProof: [{ status: 409, answer: { code: 'not_configured' }, body: { hash: recordHash } }],
    listProofs: ['', `?subjectId=${sealed.id}`, `?hash=${recordHash}`].flatMap((query) => gives({ proofs: [] }, query)),
    getProof: missing(),
    downloadProof: missing(),
  };
  const proofs = '/trust/v1/open-timestamps';
  return { reads: ['/consents', proofs, `${proofs}/${theirs.proofId}/download`], attempts };
};
