/** What an archive holds of one record. */
import { dossierContents } from '../../commands/evidence/dossier-contents.js';
import { asJson, type Content } from '../../commands/evidence/zip.js';
import { type Facts, folderOf, type Item, type Listed } from '../../domain/archive/manifest.js';
import { Refusal } from '../../domain/errors.js';
import { EVENTS_ENTRY, pathMaker } from '../../domain/evidence/zip-entries.js';
import { eventsFor, seesAction, seesGuarantee, seesRequest } from '../../domain/guarantee/audience.js';
import { COLLECTIONS } from '../../domain/guarantee/notifications.js';
import {
  presentAction,
  presentGuarantee,
  presentRequest,
  presentVersions,
  type StoredFile,
} from '../../domain/guarantee/present.js';
import { actionKinds, partyOf, roles } from '../../domain/guarantee/state.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Dependencies } from '../dependencies.js';

export interface Gathered {
  listed: Listed;
  facts?: Facts;
  /** With their paths in the part. */
  contents: Content[];
}

/** Null when the record is not there for this organization. */
type Reader = (
  dependencies: Dependencies,
  subject: Subject,
  item: Item,
) => Promise<{ facts: Facts; contents: Content[] } | null>;

const readDossier: Reader = async (dependencies, subject) => {
  const dossier = await dependencies.records.dossiers.find(subject);
  if (!dossier) return null;
  const { name, reference, state, invitees, report, reportDue, verificationCode } = dossier;
  if (reportDue) {
    const cure = "It goes on once that is sealed; the dossier's `problems` say what holds it up.";
    throw new Refusal('unavailable', `The audit report of the dossier ${dossier.id} is not sealed yet. ${cure}`);
  }
  const people = invitees.map((invitee) => invitee.name);
  const facts = { name, reference, state, people, verificationCode: report && verificationCode };
  return { facts, contents: report ? (await dossierContents(dependencies, dossier, report)).contents : [] };
};

const readConsent: Reader = async ({ records }, subject) => {
  const consent = await records.consents.find(subject);
  if (!consent?.record) return null;
  const { name, reference, state, signer, verificationCode, record } = consent;
  return {
    facts: { name, reference, state, people: [signer.name], verificationCode },
    contents: [
      ['consent-record.pdf', record],
      [EVENTS_ENTRY, asJson(await records.events.of(consent))],
    ],
  };
};

/** Made by what makes the party's own answers, so it holds a file exactly when one of them shows it. */
const readGuarantee: Reader = async ({ records }, { id, organizationId: partyId }, { role }) => {
  const guarantee = role && (await records.guarantees.findFor({ role, partyId }, id));
  if (!guarantee || !seesGuarantee(guarantee, role)) return null;
  const pathOf = pathMaker();
  const files = new Map<string, Content>();
  const urlOf = (file: StoredFile): string => {
    const key = `${file.id}/${(file.signed ?? file).hash}`;
    const content = files.get(key) ?? [pathOf('files/', file.name), file];
    files.set(key, content);
    return content[0];
  };
  const reading = { guarantee, papers: await records.guarantees.papersOf(guarantee), role, urlOf };
  const seen = guarantee.actions.filter((action) => seesAction(guarantee, action, role));
  const actions = actionKinds.map((kind): [string, object[]] => [
    COLLECTIONS[kind],
    seen.filter(({ ask }) => ask.kind === kind).map((action) => presentAction(reading, action)),
  ]);
  const shown = {
    guarantee: presentGuarantee(reading),
    request: seesRequest(guarantee, role) ? presentRequest(reading) : null,
    versions: presentVersions(reading),
    ...Object.fromEntries(actions),
  };
  const events = eventsFor(await records.events.of(guarantee), { role, partyId });
  return {
    facts: {
      name: guarantee.request.issuance?.ref ?? '',
      reference: role === 'beneficiary' ? null : guarantee.applicantRef,
      state: guarantee.status ?? '',
      people: roles.map((each) => partyOf(guarantee, each).name),
      verificationCode: guarantee.verificationCode,
    },
    contents: [['guarantee.json', asJson(shown)], [EVENTS_ENTRY, asJson(events)], ...files.values()],
  };
};

const READERS = { dossier: readDossier, consent: readConsent, guarantee: readGuarantee };

export async function gather(dependencies: Dependencies, organizationId: string, item: Item): Promise<Gathered> {
  const subject = { id: item.id, organizationId };
  const found = await READERS[item.kind](dependencies, subject, item);
  // Asked afterwards, since an erasure while it was read would have left it without its events.
  if (await dependencies.records.erasures.find(subject)) return { listed: { ...item, status: 'erased' }, contents: [] };
  if (!found && item.role === 'beneficiary') return { listed: { ...item, status: 'passed_on' }, contents: [] };
  if (!found) throw new Error(`The ${item.kind} ${item.id} is neither on record nor erased`);
  return {
    listed: { ...item, status: found.contents.length > 0 ? 'included' : 'no_evidence' },
    facts: found.facts,
    contents: found.contents.map(([path, source]) => [folderOf(item) + path, source]),
  };
}
