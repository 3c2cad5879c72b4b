import type { EditedField } from '../../domain/prepare/edits.js';
import { kept } from '../link/storage.js';
import { draft, signers } from './context.js';

/** One box of a field. */
export interface Selection {
  key: string;
  index: number;
}

/** What the server refused, at a property such as `validation.min`. */
export interface Fault {
  property: string;
  message: string;
}

interface Step {
  fields: EditedField[];
  selection: Selection | null;
}

interface Stored {
  inviteeIds: string[];
  fields: EditedField[];
}

const stored = kept<Stored>(`prepare:${location.pathname}`);
const UNDO_STEPS = 200;

/** The fields as they stand, with their history. They outlive a reload. */
export class Work {
  fields = restore();
  selection: Selection | null = null;
  /** Who gets the next field. */
  inviteeId = signers[0]?.id;
  readonly #faults = new WeakMap<EditedField, Fault[]>();
  readonly #past: Step[] = [];
  #future: Step[] = [];
  #run: string | undefined;
  readonly #watchers: (() => void)[] = [];

  get selected(): EditedField | undefined {
    return this.fields.find(({ key }) => key === this.selection?.key);
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  watch(watcher: () => void): void {
    this.#watchers.push(watcher);
    watcher();
  }

  fieldsOf(inviteeId: string): EditedField[] {
    return this.fields.filter((field) => field.inviteeId === inviteeId);
  }

  lacksSignature(inviteeId: string): boolean {
    return !this.fieldsOf(inviteeId).some(({ request, boxes }) => request.type === 'signature' && boxes.length > 0);
  }

  /** They belong to the field as it was sent, so any edit clears them. */
  faultsOf(field: EditedField): Fault[] {
    return this.#faults.get(field) ?? [];
  }

  refuse(faults: Map<EditedField, Fault[]>): void {
    for (const field of this.fields) this.#faults.set(field, faults.get(field) ?? []);
    this.#tell();
  }

  choose(inviteeId: string): void {
    this.inviteeId = inviteeId;
    this.#tell();
  }

  select(selection: Selection | null): void {
    if (selection?.key === this.selection?.key && selection?.index === this.selection?.index) return;
    this.selection = selection;
    this.#run = undefined;
    this.#tell();
  }

  /** Adds or replaces a field, and selects it. Edits in a row with the same `run`, such as typing, undo as one. */
  put(field: EditedField, index: number, run?: string): void {
    if (this.fields.includes(field)) return;
    const isNew = !this.fields.some(({ key }) => key === field.key);
    const fields = isNew ? [...this.fields, field] : this.fields.map((old) => (old.key === field.key ? field : old));
    this.#advance({ fields, selection: { key: field.key, index } }, run);
  }

  remove(field: EditedField): void {
    this.#advance({ fields: this.fields.filter(({ key }) => key !== field.key), selection: null });
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  forget(): void {
    stored.set(null);
  }

  #advance(step: Step, run?: string): void {
    if (run === undefined || run !== this.#run) this.#past.push({ fields: this.fields, selection: this.selection });
    if (this.#past.length > UNDO_STEPS) this.#past.shift();
    this.#future = [];
    this.#enter(step, run);
  }

  #travel(from: Step[], to: Step[]): void {
    const step = from.pop();
    if (!step) return;
    to.push({ fields: this.fields, selection: this.selection });
    this.#enter(step);
  }

  #enter({ fields, selection }: Step, run?: string): void {
    this.fields = fields;
    this.selection = selection;
    this.#run = run;
    stored.set({ inviteeIds: draft.invitees.map(({ id }) => id), fields });
    this.#tell();
  }

  #tell(): void {
    for (const watcher of this.#watchers) watcher();
  }
}

export const newKey = () => crypto.getRandomValues(new Uint32Array(2)).join('-');

/** An invitee who was added since the work was stored comes with the caller's fields. */
function restore(): EditedField[] {
  const { inviteeIds, fields } = stored.get() ?? { inviteeIds: [], fields: [] };
  const fresh = draft.invitees.flatMap(({ id: inviteeId, fields: placed }) =>
    placed.map((field) => ({ ...field, key: field.id, inviteeId })),
  );
  return [...fields, ...fresh.filter(({ inviteeId }) => !inviteeIds.includes(inviteeId))];
}
