// Goes through the revisions that follow the first signature, once, and tells each signature what came after it.
import { unlessDamaged } from '../reader/limits.js';
import { restrictionsOf } from '../reader/restrictions.js';
import { checkXref } from '../reader/xref.js';
import { endsCleanly, lastStrayObject } from './appended-bytes.js';
import { type Change, type Later, suspicious, weigh } from './change.js';
import { Comparison, type Touched } from './comparison.js';
import { catalogChanges, tagChanges, trailerChanges } from './document-rules.js';
import { fieldChanges, formChanges } from './form-rules.js';
import { annotationChanges, pageChanges, pageTreeChanges } from './page-rules.js';
import { References } from './references.js';
import type { SignedFile, SignedPart } from './signed-file.js';

const UNREADABLE = 'What was added later is damaged, so its effect cannot be told';

const doubt = (text: string): Later => ({ coversFile: false, changesAfter: 'suspicious', changes: [`${text}.`] });

function partChanges(step: Comparison, part: Touched): Iterable<Change> {
  const now = step.after.store.asDict(part.ref);
  if (part.role === 'field') return fieldChanges(step, part, now);
  if (part.role === 'page') return pageChanges(step, part, now);
  if (part.role === 'pages') return pageTreeChanges(step, part.dict, now);
  if (part.role === 'annotation') return annotationChanges(step, part, now);
  return part.role === 'tag' ? tagChanges(step, part.dict, now) : [];
}

function changesOf(file: SignedFile, index: number, references: References): Change[] {
  const { revisions } = file;
  const [before, after, section] = [revisions.at(index - 1), revisions.at(index), revisions.sections[index]];
  if (!section) return [];
  checkXref(revisions.body, section, revisions.budget, after.store.xref);
  const step = new Comparison(before, after, section.entries.keys(), references);
  // An object stream that is replaced takes with it the objects that are still said to be in it.
  const isOverwritten = [...step.affected].some((number) => references.holdsOlderObjects(number, before, after));
  const changes = [
    ...(isOverwritten ? [suspicious('Signed objects were overwritten')] : []),
    ...trailerChanges(step),
    ...catalogChanges(step),
    ...formChanges(step, file),
  ];
  // One part that can no longer be read must not keep the others' changes from being told.
  return changes.concat(
    step.touched.flatMap((part) => unlessDamaged(() => [...partChanges(step, part)]) ?? suspicious(UNREADABLE)),
  );
}

function analyseFrom(file: SignedFile, first: SignedPart) {
  const { revisions, headerOffset } = file;
  const { index } = first.snapshot;
  const references = index < revisions.latest.index ? unlessDamaged(() => new References(revisions, index)) : undefined;
  const steps = revisions.sections.map((_, each) => {
    if (each <= index) return [];
    return (references && unlessDamaged(() => changesOf(file, each, references))) ?? [suspicious(UNREADABLE)];
  });
  return { steps, reach: references?.reach ?? [], stray: lastStrayObject(revisions, first.end - headerOffset) };
}

export function laterChanges(file: SignedFile, analyse: boolean): (part: SignedPart) => Later {
  const { bytes, headerOffset, damage, revisions } = file;
  let analysis: (ReturnType<typeof analyseFrom> & { from: number }) | undefined;
  return (part) => {
    const { end, snapshot } = part;
    if (!part.value) return doubt('It cannot be told which bytes it covers');
    if (end === bytes.length) return { coversFile: true, changesAfter: 'none', changes: [] };
    if (!analyse) return doubt('What follows it was not looked into');
    if (damage) return doubt(UNREADABLE);
    // Parts come in the order of their ends, so an honest file is analysed from its first part only.
    if (!part.isPlaced || snapshot.index < (analysis?.from ?? 0))
      return doubt('What follows it does not build on what was signed');

    analysis ??= { ...analyseFrom(file, part), from: snapshot.index };
    const changes = analysis.steps.slice(snapshot.index + 1).flat();
    revisions.budget.spend('values', changes.length);
    if ((analysis.reach[snapshot.index] ?? 0) > end - headerOffset)
      changes.push(suspicious('The signed revision takes some of its content from bytes that were added later'));
    if (analysis.stray >= end - headerOffset)
      changes.push(suspicious('Unlisted objects were added, which some viewers show in place of the signed ones'));
    if (!endsCleanly(file, end, snapshot.index))
      changes.push(suspicious('Bytes were added that belong to no revision'));
    return weigh(changes, restrictionsOf(snapshot.store, snapshot.catalog, snapshot.fields));
  };
}
