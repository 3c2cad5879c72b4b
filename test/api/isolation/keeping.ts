// Retention, holds, erasures and archives.
import { identify } from '../../signer/support.js';
import { ok, person, until } from '../../support/client.js';
import { allowed, type Area, gives, missing, post } from './scene.js';

export const keeping: Area = async ({ victim, theirs }) => {
  const period = { from: '2020-01-01T00:00:00Z', to: '2020-01-02T00:00:00Z' };
  const { id: archiveId } = await post(victim, '/archives', period);
  const terms = { name: 'Terms', payload: [1], signer: { name: 'Ada Quill' } };
  const { id: recordId } = await post(victim, '/consents', terms);
  await ok(victim.request('DELETE', `/consents/${recordId}`));
  await post(victim, '/erasures', { kind: 'consent', recordId });
  const { id: holdId } = await post(victim, '/holds', { reason: 'Victim', kind: 'archive', recordId: archiveId });
  await ok(victim.request('PUT', '/retention', { periodSeconds: 315_576_000 }));
  const [kept, draft] = [
    await post(victim, '/consents', terms),
    await victim.create({ invitees: [person('Ada Quill')] }),
  ];
  for (const path of [`/consents/${kept.id}`, `/dossiers/${draft.id}`]) await ok(victim.request('DELETE', path));
  const vouched = await identify(victim, { method: 'vouched', vouchedBy: 'Rita Reed', ground: 'Known to us' });
  await until('the erasure', async () => (await victim.get(`/erasures/${recordId}`)).state !== 'waiting');
  await until('the archive', async () => (await victim.get(`/archives/${archiveId}`)).state === 'completed');
  Object.assign(theirs, { archiveId, holdId, recordId });

  const records = Object.entries({
    dossier: draft.id,
    consent: kept.id,
    identification: vouched.identification.id,
    archive: archiveId,
  }).map(([kind, id]) => ({ kind, recordId: id }));
  // Nor is it told that a record was erased.
  records.push({ kind: 'consent', recordId });

  const attempts = {
    getRetention: gives({ periodSeconds: null }),
    setRetention: allowed(200, {}),
    placeHold: records.flatMap((record) => missing({ ...record, reason: 'Mine' })),
    listHolds: ['', `?recordId=${archiveId}`].flatMap((query) => gives({ holds: [] }, query)),
    liftHold: missing(),
    erase: records.flatMap((record) => missing(record)),
    getErasure: missing(),

    createArchive: allowed(201, period),
    listArchives: allowed(),
    getArchive: missing(),
    getArchivePart: [{ status: 404, number: 1 }],
    listArchiveEvents: missing(),
    getArchiveSchedule: gives({ frequency: null }),
    setArchiveSchedule: allowed(200, { frequency: 'monthly', organizationId: theirs.organizationId }),
    deleteArchiveSchedule: allowed(),
  };
  const archive = `/archives/${archiveId}`;
  const reads = [
    '/retention',
    '/holds',
    `/consents/${recordId}/events`,
    archive,
    `${archive}/parts/1`,
    '/archive-schedule',
  ];
  return { reads, attempts };
};
