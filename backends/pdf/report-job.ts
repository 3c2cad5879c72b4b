/** Lays out a report on a thread. It is a file of its own, so that other jobs do not load its fonts. */
import { renderReport } from '../../trust/report/render-report.js';
import type { Report } from '../../trust/report/types.js';
import type { Outcome } from './jobs.js';

export default function run(report: Report): Outcome {
  return { result: new Uint8Array(renderReport(report)) };
}
