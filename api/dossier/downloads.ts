import { setTimeout as sleep } from 'node:timers/promises';
import { type FileStore, streamFile } from '../../backends/files/file-store.js';
import type { Context } from '../../commands/context.js';
import { findDossier } from '../../commands/dossier/submit.js';
import { dossierContents } from '../../commands/evidence/dossier-contents.js';
import { streamZip } from '../../commands/evidence/zip.js';
import { describeFile } from '../../domain/dossier/files.js';
import { wrongState } from '../../domain/dossier/rules/wrong-state.js';
import { type Dossier, type DossierFile, isClosed } from '../../domain/dossier/state.js';
import { wait } from '../../domain/errors.js';
import { NOT_COMPLETED } from '../../domain/evidence/zip-entries.js';
import { safeName } from '../../domain/file-names.js';
import { sizeOf } from '../../domain/stored-file.js';
import { Download } from '../http/route.js';

const REPORT_WAIT_MS = 10_000;

/** Only a PDF is shown inline: any other file could run as a page of this service. */
export function fileDownload(store: FileStore, file: DossierFile, inline = false, mark = ''): Download {
  const headers = { ...describeFile(file, mark), size: sizeOf(file), inline: inline && !file.format };
  return new Download(streamFile(store, file), headers);
}

/** The report follows the ending by a moment, and a caller who has just heard of the ending is ahead of it. */
async function reportOf(context: Context, dossier: Dossier): Promise<NonNullable<Dossier['report']>> {
  const deadline = Date.now() + REPORT_WAIT_MS;
  for (let now = dossier, pause = 25; ; now = await findDossier(context, dossier), pause *= 1.3) {
    if (now.report) return now.report;
    if (!now.reportDue) {
      const why = isClosed(now) ? 'It was never sent, so it has no evidence.' : 'Its evidence is sealed when it ends.';
      throw wrongState(now, why);
    }
    if (Date.now() >= deadline) {
      const cause = now.reportDue.setback ? " The dossier's `problems` say what holds it up." : '';
      throw wait('unavailable', `The audit report is not sealed yet. Try again shortly.${cause}`, 5);
    }
    await sleep(Math.min(pause, deadline - Date.now()));
  }
}

export async function reportDownload(context: Context, dossier: Dossier): Promise<Download> {
  const report = await reportOf(context, dossier);
  const name = `${safeName(dossier.name)} (audit report).pdf`;
  return new Download(streamFile(context.files, report), { type: 'application/pdf', name, size: sizeOf(report) });
}

export async function zipDownload(context: Context, dossier: Dossier): Promise<Download> {
  const { story, contents } = await dossierContents(context, dossier, await reportOf(context, dossier));
  const output = streamZip(context.files, contents, new Date(story.ending.at));
  const mark = story.outcome === 'completed' ? '' : NOT_COMPLETED;
  return new Download(output, { type: 'application/zip', name: `${safeName(dossier.name)}${mark}.zip` });
}
