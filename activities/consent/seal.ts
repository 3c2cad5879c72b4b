import { readFile } from '../../backends/files/file-store.js';
import { paperOf, partsOf, valuesOf } from '../../commands/consent/papers.js';
import { renderSealed } from '../../commands/evidence/render-sealed.js';
import type { Report } from '../../domain/consent/state.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Dependencies } from '../dependencies.js';
import { consentReport } from './report.js';

const REASON = 'Seals this consent record';

export async function sealConsent(dependencies: Dependencies, subject: Subject): Promise<Report | null> {
  const { records, files, publicUrl } = dependencies;
  const consent = await records.consents.find(subject);
  const organization = await records.organizations.find(subject.organizationId);
  if (consent?.state !== 'given' || !consent.answer || !organization) return null;
  const parts = Object.values(partsOf(consent)).flatMap((part) => part ?? []);
  const report = consentReport({
    consent,
    answer: consent.answer,
    organization: organization.name,
    publicUrl,
    paper: await paperOf(files, consent),
    values: (await valuesOf(files, consent)) ?? {},
    events: await records.events.of(consent),
    parts: await Promise.all(
      parts.map(async ({ file, ...part }) => ({ ...part, ...file, bytes: await readFile(files, file) })),
    ),
  });
  const { bytes, protectedUntil } = await renderSealed(dependencies, organization, report, REASON, new Date());
  return { type: 'sealed', record: { hash: await files.put([bytes]), size: bytes.length }, protectedUntil };
}
