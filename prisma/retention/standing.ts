/** What retention reads of a record, whatever its kind. */
import type { Parties, RecordKind, Target } from '../../domain/retention/rules.js';
import type { Instant } from '../../domain/time.js';
import { Prisma } from '../generated/client.js';

export interface Standing extends Target {
  parties: Parties;
  /** Null while it is open. */
  endedAt: Instant | null;
  /** Its workflow has something left to do. */
  isBusy: boolean;
  /** Of the dossier in which a bank's own people signed it. */
  guaranteeId: string | null;
}

interface Row {
  organizationId: string;
  endedAt: Date | null;
  dueAt: Date | null;
  guaranteeId?: string | null;
  applicantId?: string | null;
  beneficiaryId?: string | null;
}

const COLUMNS: Partial<Record<RecordKind, string>> = {
  dossier: '"organizationId", "guaranteeId"',
  guarantee: '"guarantorId" AS "organizationId", "applicantId", "beneficiaryId"',
};

export const tableOf = (kind: RecordKind): Prisma.Sql => Prisma.raw(`"${kind[0]?.toUpperCase()}${kind.slice(1)}"`);

/** A party that was never shown the guarantee, or has no account, has nothing here to lose. */
async function partiesToGuarantee(tx: Prisma.TransactionClient, row: Row): Promise<Parties> {
  const { organizationId: guarantor, applicantId: applicant, beneficiaryId: beneficiary } = row;
  const isRegistered = beneficiary && (await tx.organization.count({ where: { id: beneficiary } })) > 0;
  return { guarantor, ...(applicant && { applicant }), ...(isRegistered && { beneficiary }) };
}

/** With `lock`, no change to it is recorded until the transaction ends. */
export async function standingOf(
  tx: Prisma.TransactionClient,
  kind: RecordKind,
  id: string,
  { lock = false } = {},
): Promise<Standing | null> {
  const [row] = await tx.$queryRaw<Row[]>`
    SELECT ${Prisma.raw(COLUMNS[kind] ?? '"organizationId"')}, "endedAt", "dueAt" FROM ${tableOf(kind)}
    WHERE id = ${id}::uuid ${Prisma.raw(lock ? 'FOR UPDATE' : '')}`;
  if (!row) return null;
  const { organizationId, endedAt, dueAt, guaranteeId = null } = row;
  const parties = kind === 'guarantee' ? await partiesToGuarantee(tx, row) : { owner: organizationId };
  // An identification that has ended sleeps only until its images go, and they go with it.
  const isBusy = dueAt !== null && (kind !== 'identification' || dueAt <= new Date());
  return { kind, id, organizationId, parties, endedAt: endedAt?.toISOString() ?? null, isBusy, guaranteeId };
}

/** The dossiers of a guarantee's signatories, which are kept and erased with it. */
export async function partsOf(tx: Prisma.TransactionClient, { kind, id }: Target): Promise<string[]> {
  if (kind !== 'guarantee') return [];
  const rows = await tx.dossier.findMany({ where: { guaranteeId: id }, select: { id: true } });
  return rows.map((row) => row.id);
}
