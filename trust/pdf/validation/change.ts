// What a revision did, and whether a signature before it allows that (ISO 32000-2, 12.8.2.2 and 12.8.2.4).
import type { Coverage } from '../../validation/findings.js';
import { covers, type Restrictions } from '../reader/restrictions.js';

export type Change =
  | { kind: 'validationData' | 'timestamp' | 'metadata' | 'formSettings' }
  | { kind: 'filled' | 'signed'; field: string }
  | { kind: 'newField'; field: string; isVisible: boolean }
  /** `text` is a sentence without its full stop. */
  | { kind: 'annotation' | 'suspicious'; text: string };

/** What a rule finds. */
export type Telling = Generator<Change, void, void>;

export type Later = Pick<Coverage, 'coversFile' | 'changesAfter' | 'changes'>;

export const suspicious = (text: string): Change => ({ kind: 'suspicious', text });

/** A name from the file, in a sentence of ours. */
export const quoted = (name: string): string => `"${name.length > 80 ? `${name.slice(0, 80)}…` : name}"`;

const MAX_SENTENCES = 20;
const MAX_NAMES = 10;

const PLAIN = {
  validationData: 'Validation data was added',
  timestamp: 'A document timestamp was added',
  metadata: 'The metadata was updated',
  formSettings: "The form's settings were changed",
};
const ON_FIELDS = { filled: 'Filled in', signed: 'Signed', newField: 'Added as a signature field' };
const OF_SIGNING = new Set<Change['kind']>(['validationData', 'timestamp', 'signed']);

function objectionTo(change: Change, { locks }: Restrictions, level: number | undefined): string | undefined {
  if (change.kind === 'suspicious') return change.text;
  if (change.kind === 'annotation') {
    return level === 3 ? undefined : `${change.text}, which only a certification for comments allows`;
  }
  if (change.kind === 'formSettings' && level === 1) return `${PLAIN.formSettings}, although the file was closed`;
  if (!('field' in change)) return undefined;
  const done = `The field ${quoted(change.field)} was ${{ filled: 'changed', signed: 'signed', newField: 'added' }[change.kind]}`;
  if (level === 1) return `${done}, although the file was closed to all changes`;
  const isLocked = change.kind !== 'newField' && locks.some((lock) => covers(lock, change.field));
  if (isLocked) return `${done}, although a signature had locked it`;
  const isOverlay = change.kind === 'newField' && change.isVisible && level !== undefined && level !== 3;
  return isOverlay ? `${done} visibly, although the file was certified for filling in only` : undefined;
}

function shortened(items: string[], most: number, rest: (count: number) => string): string[] {
  const distinct = [...new Set(items)];
  return distinct.length > most ? [...distinct.slice(0, most), rest(distinct.length - most)] : distinct;
}

function describe(changes: Change[]): string[] {
  const onFields = Object.entries(ON_FIELDS).flatMap(([kind, done]) => {
    const names = changes.flatMap((change) => ('field' in change && change.kind === kind ? quoted(change.field) : []));
    return names.length > 0 ? `${done}: ${shortened(names, MAX_NAMES, (count) => `and ${count} more`).join(', ')}` : [];
  });
  const others = changes.flatMap((change) =>
    'field' in change ? [] : 'text' in change ? change.text : PLAIN[change.kind],
  );
  return [...onFields, ...others];
}

/** The verdict of one signature on all that followed it. */
export function weigh(changes: Change[], restrictions: Restrictions): Later {
  const levels = [...restrictions.levels, ...restrictions.locks.flatMap(({ level }) => level ?? [])];
  // A level that the standard does not know is taken for its default.
  const level = levels.length === 0 ? undefined : levels.includes(1) ? 1 : levels.every((each) => each === 3) ? 3 : 2;
  const objections = changes.map((change) => objectionTo(change, restrictions, level));
  const refused = objections.filter((text) => text !== undefined);
  const allowed = changes.filter((_, index) => objections[index] === undefined);
  const sentences = [refused, describe(allowed)]
    .flatMap((texts) => shortened(texts, MAX_SENTENCES, (count) => `There are ${count} more such changes`))
    .map((text) => `${text}.`);
  const signed = new Set(allowed.flatMap((change) => (change.kind === 'signed' ? change.field : [])));
  const isOfSigning = (change: Change) =>
    change.kind === 'newField' ? signed.has(change.field) : OF_SIGNING.has(change.kind);
  return {
    coversFile: refused.length === 0 && allowed.every(isOfSigning),
    changesAfter: refused.length > 0 ? 'suspicious' : 'allowed',
    changes: sentences.length > 0 ? sentences : ['Bytes were added that change nothing.'],
  };
}
