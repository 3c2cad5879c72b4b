/** What a part holds beside its records. It is written and checked by these names. */
import { z } from 'zod';
import { BYTE_ORDER_MARK, csvLine } from '../batch/csv/write.js';
import { roles } from '../guarantee/state.js';
import { id, instant } from '../schemas.js';

export const MANIFEST_ENTRY = 'manifest.json';
export const SEAL_ENTRY = 'manifest.json.p7s';
export const INDEX_ENTRY = 'index.csv';

/** No dossier's file is signed with this reason, so none can pass for a manifest. */
export const MANIFEST_REASON = 'Seals this manifest of an archive';

const item = z.object({
  kind: z.enum(['dossier', 'guarantee', 'consent']),
  id,
  /** The organization's part in a guarantee. */
  role: z.enum(roles).nullable(),
  /** When, in the period, it ended or was issued. */
  at: instant,
});

/** `no_evidence`: a draft that was never sent. `passed_on`: a guarantee that has another beneficiary now. */
const listed = item.extend({ status: z.enum(['included', 'erased', 'no_evidence', 'passed_on']) });

export const manifest = z
  .object({
    version: z.literal(1),
    archiveId: id,
    organization: z.object({ id, name: z.string() }),
    from: instant,
    to: instant,
    part: z.int().min(1),
    parts: z.int().min(1),
    records: z.array(listed),
    /** All but the manifest and its seal. */
    files: z.array(z.object({ path: z.string(), sha256: z.string() })),
  })
  .refine(({ part, parts }) => part <= parts);

export type Item = z.infer<typeof item>;
export type Listed = z.infer<typeof listed>;
export type Manifest = z.infer<typeof manifest>;

export const folderOf = ({ kind, role, id: recordId }: Item): string =>
  `${kind}s/${role ? `${role}/` : ''}${recordId}/`;

/** What people look a record up by. */
export interface Facts {
  name: string;
  reference: string | null;
  state: string;
  people: string[];
  verificationCode: string | null;
}

const COLUMNS = 'kind id role at status name reference state people verificationCode folder'.split(' ');

export function indexOf(records: { listed: Listed; facts?: Facts }[]): string {
  const rows = records.map(({ listed: record, facts }) => {
    const folder = record.status === 'included' ? folderOf(record) : null;
    const cells: Record<string, string | null> = {
      ...record,
      ...facts,
      people: facts?.people.join('; ') ?? null,
      folder,
    };
    return COLUMNS.map((column) => cells[column] ?? '');
  });
  return BYTE_ORDER_MARK + [COLUMNS, ...rows].map((cells) => csvLine(cells, ',')).join('');
}
