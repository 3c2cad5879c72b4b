import { type Json, setBack } from '../../lifecycle.js';
import { postpone, protect, protectionUntil } from '../../protection.js';
import type { Change } from '../change.js';
import type { CommandOf, Signature } from '../commands.js';
import { finishedFiles } from '../files.js';
import { type DossierFile, roundOf, type Signing } from '../state.js';
import { nextSignings } from '../turn.js';
import { takeEffect } from './answers.js';
import { completeIfSigned } from './closing.js';
import { dropUnwantedConsents, takeBack } from './waiting.js';

/** A report counts only for the head of the queue, so a signature that was made twice is kept once. */
function reportedOn({ dossier }: Change, report: { round: number; inviteeId: string }): Signing | undefined {
  return nextSignings(dossier).find(({ round, inviteeId }) => round === report.round && inviteeId === report.inviteeId);
}

/** Gives what the event says of each file. */
export function takeRevisions(files: DossierFile[], signature: Signature): Json {
  return files.map((file) => {
    const result = signature.files.find(({ id }) => id === file.id);
    if (!result) throw new Error(`A signature leaves out file ${file.id}`);
    const hashBefore = file.signed?.hash ?? file.hash;
    file.signed = result.revision;
    return { id: file.id, hashBefore, hashAfter: result.revision.hash, hiddenFields: result.hiddenFields };
  });
}

export function signed(change: Change, report: CommandOf<'signed'>): void {
  const signing = reportedOn(change, report);
  if (!signing) return;
  const { round, inviteeId, name } = signing;
  const files = takeRevisions(roundOf(change.dossier, round)?.files ?? [], report.signature);
  change.dossier.signings = change.dossier.signings.filter((other) => other !== signing);
  const { certificate, provider, protectedUntil } = report.signature;
  protect(change.dossier, protectedUntil, change.now);
  const level = change.dossier.signatureLevel;
  takeEffect(change, signing);
  change.record('invitee.signed', { round, inviteeId, name, level, certificate, ...(provider && { provider }), files });
  dropUnwantedConsents(change);
  completeIfSigned(change);
}

export function signingRefused(change: Change, report: CommandOf<'signingRefused'>): void {
  const signing = reportedOn(change, report);
  if (signing) takeBack(change, signing, report.refusal);
}

export function signingFailed(change: Change, report: CommandOf<'signingFailed'>): void {
  const signing = reportedOn(change, report);
  if (signing) signing.setback = setBack(signing.setback, report.failure, change.now);
}

/** No event: the report names the chain's head, which its own making must not move. */
export function reportSealed({ dossier, now }: Change, { report }: CommandOf<'reportSealed'>): void {
  const { protectedUntil, ...stored } = report;
  if (!dossier.report) protect(dossier, protectedUntil, now);
  dossier.report ??= stored;
  dossier.reportDue = null;
}

export function reportFailed({ dossier, now }: Change, { failure }: CommandOf<'reportFailed'>): void {
  if (dossier.reportDue) dossier.reportDue.setback = setBack(dossier.reportDue.setback, failure, now);
}

export function renewed(change: Change, { after, until, revisions }: CommandOf<'renewed'>): void {
  const { dossier, now } = change;
  if (dossier.protection?.until !== after) return;
  const files = finishedFiles(dossier).map((file, index) => {
    const revision = revisions[index];
    if (!revision) throw new Error(`The renewal leaves out file ${file.hash}`);
    file.renewals = [...(file.renewals ?? []), revision];
    return { id: file.id ?? 'auditReport', hash: revision.hash };
  });
  dossier.protection = protectionUntil(until, now);
  change.record('dossier.timestampRenewed', { protectedUntil: until, files });
}

export function renewalFailed({ dossier, now }: Change, { failure }: CommandOf<'renewalFailed'>): void {
  postpone(dossier, failure, now);
}

export function parentTold({ dossier: { parent } }: Change): void {
  if (parent) Object.assign(parent, { told: true, setback: null });
}

export function parentNotTold({ dossier: { parent }, now }: Change, { failure }: CommandOf<'parentNotTold'>): void {
  if (parent) parent.setback = setBack(parent.setback, failure, now);
}
