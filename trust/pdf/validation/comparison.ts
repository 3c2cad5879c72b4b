// One revision against the one before. Values are compared with all that they refer to, so it does not matter how a
// change was made: by redefining, freeing or swapping an object, or by supplying one that was missing.
import { PDFArray, PDFDict, PDFName, PDFNumber, type PDFObject, PDFRawStream, PDFRef } from 'pdf-lib';
import { bytesOf, isString } from '../objects.js';
import type { Field } from '../reader/fields.js';
import { unlessDamaged } from '../reader/limits.js';
import { generationOf } from '../reader/object-store.js';
import type { Snapshot } from '../reader/revisions.js';
import { formOf, LINKS, type Role, roleOf } from './parts.js';
import type { References } from './references.js';

type Value = PDFObject | undefined;
type Pair = [before: Value, after: Value, isLink: boolean];

export interface Touched {
  ref: PDFRef;
  role: Role;
  dict: PDFDict;
}

const ENCODING = new Set(['/Length', '/Filter', '/DecodeParms', '/DL']);

const keysOf = (a: PDFDict | undefined, b: PDFDict | undefined): PDFName[] => [
  ...new Set([...(a?.keys() ?? []), ...(b?.keys() ?? [])]),
];

/** Whether `holder` does more with the object than point at it. */
function uses(holder: Value, ref: PDFRef, isLink = false): boolean {
  if (holder instanceof PDFRawStream) return uses(holder.dict, ref);
  if (holder instanceof PDFArray) return holder.asArray().some((item) => uses(item, ref, true));
  if (holder instanceof PDFDict)
    return holder.entries().some(([key, item]) => uses(item, ref, LINKS.has(key.asString())));
  return holder === ref && !isLink;
}

export class Comparison {
  /** The objects that the revision lists, and all that are made of them. */
  readonly affected: Set<number>;
  /** The parts among them, as they were before. */
  readonly touched: Touched[] = [];
  /** The fields that the revision gave a signature or a timestamp. */
  readonly newlySigned: Field[];

  constructor(
    readonly before: Snapshot,
    readonly after: Snapshot,
    listed: Iterable<number>,
    references: References,
  ) {
    this.newlySigned = after.fields.filter(
      ({ ref, signature }) => signature && ref && !formOf(before).get(ref)?.signature,
    );
    this.affected = new Set(listed);
    for (const number of this.affected) {
      const ref = this.refOf(number);
      const part = this.partAt(ref);
      if (part) this.touched.push(part);
      for (const referrer of references.to(number, before)) {
        if (this.affected.has(referrer)) continue;
        if (!part || this.isUsedBy(referrer, ref)) this.affected.add(referrer);
      }
    }
  }

  /** The keys whose values differ, without their slashes. */
  changedKeys(before: PDFDict | undefined, after: PDFDict | undefined): string[] {
    return keysOf(before, after)
      .filter((key) => !this.same(before?.get(key), after?.get(key), LINKS.has(key.asString())))
      .map((key) => key.asString().slice(1));
  }

  same(before: Value, after: Value, isLink = false): boolean {
    const pending: Pair[] = [[before, after, isLink]];
    const met = new Map<PDFObject, Set<Value>>();
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      this.before.store.budget.spend('values', 1);
      const [left, right, link] = pair;
      if (left instanceof PDFRef) {
        if (left === right && !this.affected.has(left.objectNumber)) continue;
        if (link && this.partAt(left)) {
          if (left === right) continue;
          return false;
        }
      }
      const [a, b] = [this.before.store.resolve(left), this.after.store.resolve(right)];
      if (a && (left instanceof PDFRef || right instanceof PDFRef)) {
        const partners = met.get(a) ?? new Set();
        if (partners.has(b)) continue;
        met.set(a, partners.add(b));
      }
      if (!this.alike(a, b, pending)) return false;
    }
    return true;
  }

  /** What a list lost and gained. Items that lead nowhere and repeats count for nothing. */
  listChanges(
    before: PDFObject[],
    after: PDFObject[],
  ): { removed: PDFObject[]; added: PDFObject[]; isReordered: boolean } {
    const [old, now] = [new Set(before), new Set(after)];
    const added = new Set([...now].filter((item) => !this.isKept(item, old) && this.after.store.resolve(item)));
    const removed = [...old].filter((item) => {
      if (this.isKept(item, now) || !this.before.store.resolve(item)) return false;
      const twin = [...added].find((other) => this.same(item, other, true));
      return !twin || !added.delete(twin);
    });
    const order = [...now].filter((item) => old.has(item));
    return {
      removed,
      added: [...added],
      isReordered: [...old].filter((item) => now.has(item)).some((item, at) => item !== order[at]),
    };
  }

  private isKept(item: PDFObject, other: Set<PDFObject>): boolean {
    return other.has(item) && this.same(item, item, true);
  }

  private refOf(number: number): PDFRef {
    return PDFRef.of(number, generationOf(this.before.store.xref.entries.get(number)));
  }

  private isUsedBy(referrer: number, ref: PDFRef): boolean {
    const holder = this.before.store.load(this.refOf(referrer));
    if (!(holder instanceof PDFRawStream)) this.before.store.budget.spend('bytes to search', holder.sizeInBytes());
    return uses(holder, ref);
  }

  private partAt(ref: PDFRef): Touched | undefined {
    const dict = this.before.store.load(ref);
    if (!(dict instanceof PDFDict)) return undefined;
    const role = roleOf(this.before, ref, dict);
    return role && { ref, role, dict };
  }

  /** Compares the outsides, and leaves the insides in `pending`. */
  private alike(a: Value, b: Value, pending: Pair[]): boolean {
    if (a instanceof PDFArray && b instanceof PDFArray) {
      if (a.size() !== b.size()) return false;
      for (const [index, item] of a.asArray().entries()) pending.push([item, b.get(index), true]);
      return true;
    }
    if (a instanceof PDFDict && b instanceof PDFDict) {
      for (const key of keysOf(a, b)) pending.push([a.get(key), b.get(key), LINKS.has(key.asString())]);
      return true;
    }
    if (a instanceof PDFRawStream && b instanceof PDFRawStream) return this.streamsAlike(a, b, pending);
    if (isString(a) && isString(b)) {
      this.before.store.budget.spend('bytes to search', a.sizeInBytes());
      return a === b || bytesOf(a).equals(bytesOf(b));
    }
    return a instanceof PDFNumber && b instanceof PDFNumber ? a.asNumber() === b.asNumber() : a === b;
  }

  private streamsAlike(a: PDFRawStream, b: PDFRawStream, pending: Pair[]): boolean {
    const { before, after } = this;
    if (a !== b) before.store.budget.spend('bytes to search', a.contents.length);
    const isCopy = a === b || Buffer.compare(a.contents, b.contents) === 0;
    for (const key of keysOf(a.dict, b.dict)) {
      const isAboutBytes = a !== b && (isCopy ? key === PDFName.Length : ENCODING.has(key.asString()));
      if (!isAboutBytes) pending.push([a.dict.get(key), b.dict.get(key), LINKS.has(key.asString())]);
    }
    return isCopy || !!unlessDamaged(() => before.store.decode(a).equals(after.store.decode(b)));
  }
}
