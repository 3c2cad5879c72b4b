// Which objects refer to which. Objects are only skimmed for this, which is many times faster than parsing them.
import { END, isDigit, isRegular } from '../reader/lexer.js';
import { damaged, unlessDamaged } from '../reader/limits.js';
import { Parser } from '../reader/parser.js';
import type { Revisions, Snapshot } from '../reader/revisions.js';
import type { XrefEntry } from '../reader/xref.js';

const [SLASH, BACKSLASH, OPEN, CLOSE, LESS, GREATER, LEFT, RIGHT, R] = Buffer.from('/\\()<>[]R');

class Skimmer extends Parser {
  /** Moves past one object, but not its stream, and gives the numbers that it refers to. */
  references(): number[] {
    const found: number[] = [];
    const start = this.position;
    let [depth, last, beforeLast] = [0, -1, -1];
    do {
      const byte = this.skipSpace();
      if (byte === END) break;
      if (byte === R && beforeLast >= 0) found.push(beforeLast);
      const isInteger = isDigit(byte);
      beforeLast = isInteger ? last : -1;
      last = isInteger ? (this.integer() ?? -1) : -1;
      if (!isInteger) depth += this.passToken(byte);
      // Outside any container, only a reference goes on for three tokens.
    } while (depth > 0 || (last >= 0 && (beforeLast < 0 || this.skipSpace() === R)));
    this.travelled += this.position - start;
    this.settle();
    return found;
  }

  /** Gives 1 for a token that opens a container, and -1 for one that closes it. */
  private passToken(byte: number): number {
    this.position++;
    if (byte === SLASH || isRegular(byte)) {
      while (isRegular(this.peek())) this.position++;
    } else if ((byte === LESS || byte === GREATER) && this.peek() === byte) {
      this.position++;
      return byte === LESS ? 1 : -1;
    } else if (byte === LESS) {
      const end = this.find('>');
      this.position = end === END ? this.bytes.length : end + 1;
    } else if (byte === OPEN) {
      for (let open = 1; open > 0 && this.peek() !== END; this.position++) {
        if (this.peek() === BACKSLASH) this.position++;
        else if (this.peek() === OPEN) open++;
        else if (this.peek() === CLOSE) open--;
      }
    }
    return byte === LEFT ? 1 : byte === RIGHT ? -1 : 0;
  }
}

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
            : this.skimPacked(snapshot, number, entry.stream);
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

  private skimPacked({ store }: Snapshot, number: number, stream: number): number[] {
    const { data, offsets } = store.objectStream(stream);
    const offset = offsets.get(number);
    if (offset === undefined) throw damaged(`object ${number} is not in its object stream`);
    return new Skimmer(data, offset, store.budget).references();
  }
}
