import { z } from 'zod';
import { downloadQuery } from '../../domain/dossier/requests.js';
import { wrongState } from '../../domain/dossier/rules/wrong-state.js';
import { type Dossier, type DossierFile, type Round, roundOf } from '../../domain/dossier/state.js';
import { invalid, notFound } from '../../domain/errors.js';
import { NOT_COMPLETED } from '../../domain/evidence/zip-entries.js';
import { eventAnswer } from '../../domain/schemas.js';
import { type Route, route } from '../http/route.js';
import { caller, dossierOf } from './access.js';
import { fileDownload, reportDownload, zipDownload } from './downloads.js';
import { holderOfLink } from './link-access.js';

/** A file with only some of its signatures must never pass for the contract, so it is given only by its round. */
function roundToDownload(dossier: Dossier, number: number | undefined): Round {
  if (number === undefined && dossier.state !== 'completed') {
    throw wrongState(
      dossier,
      `Download it once it is completed, or ask for round=${dossier.round.number} as it stands.`,
    );
  }
  const round = roundOf(dossier, number ?? dossier.round.number);
  if (!round) throw notFound('round');
  return round;
}

function fileToDownload({ files }: Round, id: string | undefined): DossierFile {
  if (id === undefined && files.length > 1) {
    throw invalid([{ path: 'file', message: `The dossier has ${files.length} files. Say which, by its id.` }]);
  }
  const file = files.find((candidate) => id === undefined || candidate.id === id);
  if (!file) throw notFound('file in this dossier');
  return file;
}

export const evidenceRoutes: Route[] = [
  route({
    method: 'get',
    path: '/sign/v1/dossiers/{dossierId}/download',
    operationId: 'download',
    summary: 'Download a signed file, the audit report, or a ZIP of all the evidence',
    description: 'The report and the ZIP are there once a dossier that was sent has ended, in whatever way.',
    access: caller,
    query: downloadQuery,
    answer: ['application/pdf', 'application/zip', 'application/xml', 'application/pkcs7-mime'],
    async handle(call) {
      const { type, file, round } = call.query;
      const dossier = await dossierOf(call);
      if (type === 'auditReport') return reportDownload(call, dossier);
      if ((type ?? file ?? round) === undefined) return zipDownload(call, dossier);
      const wanted = roundToDownload(dossier, round);
      const mark = dossier.state === 'completed' && wanted === dossier.round ? '' : NOT_COMPLETED;
      return fileDownload(call.files, fileToDownload(wanted, file), false, mark);
    },
  }),
  route({
    method: 'get',
    path: '/c/{token}',
    operationId: 'downloadCopy',
    summary: "Download the ZIP by the link in an owner's mail",
    access: holderOfLink('copy'),
    answer: ['application/zip'],
    handle: (call) => zipDownload(call, call.who.dossier),
  }),
  route({
    method: 'get',
    path: '/sign/v1/dossiers/{dossierId}/events',
    operationId: 'listEvents',
    summary: "Read the dossier's chain of events",
    access: caller,
    answer: z.array(eventAnswer),
    async handle(call) {
      const erased = await call.records.erasures.find({
        id: call.idOf('dossierId'),
        organizationId: call.who.organization.id,
      });
      return call.records.events.of(erased?.kind === 'dossier' ? erased : await dossierOf(call));
    },
  }),
];
