// A file as it stood after each incremental update (ISO 32000-2, 7.5.6). An object that two revisions share is parsed once.
import { type PDFDict, PDFRef } from 'pdf-lib';
import { entryOf } from '../objects.js';
import { type Field, readFields } from './fields.js';
import { type Budget, damaged } from './limits.js';
import { type Objects, ObjectStore } from './object-store.js';
import { PageTree } from './pages.js';
import type { Xref, XrefEntry } from './xref.js';

export interface Snapshot {
  /** Its section's place in the chain, the oldest being 0. */
  index: number;
  store: Objects;
  catalogRef: PDFRef;
  catalog: PDFDict;
  pages: PageTree;
  fields: Field[];
}

interface Version {
  since: number;
  entry: XrefEntry;
  older: Version | undefined;
}

function isRelisted(before: XrefEntry | undefined, entry: XrefEntry): boolean {
  if (entry.kind === 'free') return !before || before.kind === 'free';
  return (
    entry.kind === 'plain' &&
    before?.kind === 'plain' &&
    before.offset === entry.offset &&
    before.generation === entry.generation
  );
}

export class Revisions {
  readonly latest: Snapshot;
  private readonly versions = new Map<number, Version>();
  private readonly snapshots = new Map<number, Snapshot>();

  /** `sections` come oldest first. Each is left with only the entries that it changes. */
  constructor(
    readonly body: Buffer,
    readonly sections: Xref[],
    readonly budget: Budget,
    password: string | undefined,
  ) {
    for (const [since, { entries }] of sections.entries()) {
      for (const [number, entry] of entries) {
        const older = this.versions.get(number);
        if (isRelisted(older?.entry, entry)) entries.delete(number);
        else this.versions.set(number, { since, entry, older });
      }
    }
    this.latest = this.open(sections.length - 1, password);
  }

  at(index: number): Snapshot {
    return this.snapshots.get(index) ?? this.open(index, this.latest.store);
  }

  private entryAt(index: number, number: number): XrefEntry | undefined {
    let version = this.versions.get(number);
    while (version && version.since > index) version = version.older;
    return version?.entry;
  }

  private open(index: number, access: string | undefined | Objects): Snapshot {
    const trailer = this.sections[index]?.trailer;
    const catalogRef = entryOf(trailer, 'Root');
    if (!trailer || !(catalogRef instanceof PDFRef)) throw damaged('its catalog is missing');
    const entries = { get: (number: number) => this.entryAt(index, number) };
    const store = new ObjectStore(this.body, { entries, trailer }, this.budget, access);
    const catalog = store.asDict(catalogRef);
    if (!catalog) throw damaged('its catalog is missing');
    const fields = readFields(store, catalog);
    this.budget.spend('values', fields.length);
    const snapshot = { index, store, catalogRef, catalog, pages: new PageTree(store, catalog), fields };
    this.snapshots.set(index, snapshot);
    return snapshot;
  }
}
