// Which objects refer to which, so that a change is traced to all that it touches without reading the rest.
import { unlessDamaged } from '../reader/limits.js';
import type { Revisions, Snapshot } from '../reader/revisions.js';
import { packedReferences, Skimmer } from '../reader/skimmer.js';
import type { XrefEntry } from '../reader/xref.js';

interface Referrer {
  number: number;
  entry: XrefEntry;
}

function inForce(objects: Referrer[] | undefined = [], { store }: Snapshot): Referrer[] {
  store.budget.spend('values', objects.length);
  return objects.filter(({ number, entry }) => store.xref.entries.get(number) === entry);
}

/** Of every revision but the last. */
export class References {
  /** By section: where the last of its objects, and of those before it, ends. */
  readonly reach: number[] = [];
  private readonly referrers = new Map<number, Referrer[]>();
  private readonly members = new Map<number, Referrer[]>();
  private end = 0;

  /** Objects that were superseded before `first` are passed over. */
  constructor(
    private readonly revisions: Revisions,
    first: number,
  ) {
    for (const [index, { entries, trailer, offset = 0 }] of revisions.sections.slice(0, -1).entries()) {
      const snapshot = revisions.at(Math.max(index, first));
      const { store } = snapshot;
      for (const start of [offset, store.number(trailer, 'XRefStm') ?? 0]) {
        this.end = Math.max(this.end, start);
        this.skimPlain(snapshot, start);
      }
      for (const [number, entry] of entries) {
        if (entry.kind === 'free' || store.xref.entries.get(number) !== entry) continue;
        const found =
          entry.kind === 'plain'
            ? this.skimPlain(snapshot, entry.offset)
            : packedReferences(store, number, entry.stream);
        const referrer = { number, entry };
        this.enter(this.referrers, found, referrer);
        if (entry.kind === 'packed') this.enter(this.members, [entry.stream], referrer);
      }
      this.reach.push(this.end);
    }
  }

  /** The objects of this revision that refer to the number, whether or not an object has it. */
  to(number: number, snapshot: Snapshot): number[] {
    return inForce(this.referrers.get(number), snapshot).map((from) => from.number);
  }

  /** Whether the number is that of an object stream with objects that both revisions take from it. */
  holdsOlderObjects(number: number, before: Snapshot, after: Snapshot): boolean {
    return inForce(inForce(this.members.get(number), before), after).length > 0;
  }

  private enter(index: Map<number, Referrer[]>, numbers: number[], referrer: Referrer): void {
    this.revisions.budget.spend('values', numbers.length);
    for (const number of numbers) {
      const known = index.get(number);
      if (!known) index.set(number, [referrer]);
      else if (known.at(-1) !== referrer) known.push(referrer);
    }
  }

  private skimPlain({ store }: Snapshot, offset: number): number[] {
    const skimmer = new Skimmer(this.revisions.body, offset, store.budget);
    if (!skimmer.header()) return [];
    const start = skimmer.position;
    const found = skimmer.references();
    let end = skimmer.position;
    if (skimmer.accept('stream')) {
      skimmer.position = start;
      if (unlessDamaged(() => skimmer.object((length) => store.resolve(length)))) end = skimmer.position;
    }
    this.end = Math.max(this.end, end);
    return found;
  }
}
