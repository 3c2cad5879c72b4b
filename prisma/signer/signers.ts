import { Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Place } from '../../domain/paging.js';
import { onHold } from '../../domain/retention/rules.js';
import type { Identified } from '../../domain/signer/identified.js';
import { emailKeyOf, type Entry, isSamePerson, type Signer } from '../../domain/signer/signer.js';
import type { Identification } from '../../domain/signer/state.js';
import { type Database, fromJson } from '../database.js';
import { Prisma, type Signer as Row } from '../generated/client.js';
import { voidAnswers } from '../retention/answers.js';
import { isHeld } from '../retention/holds.js';
import { newestFirst } from '../templates.js';
import { eraseSigner } from './forget.js';
import { erased, lockSigner } from './lock.js';

const taken = (): Refusal =>
  new Refusal('signer_exists', 'Another signer has this mail address. Find them with GET /sign/v1/signers?email=.');

const columnsOf = (entry: Entry) => ({ ...entry, emailKey: entry.email && emailKeyOf(entry.email) });

export class Signers {
  constructor(private readonly db: Database) {}

  async create({ id, organizationId }: Subject, entry: Entry): Promise<void> {
    const { signer } = this.db.prisma;
    await signer.createMany({ data: { id, organizationId, ...columnsOf(entry) }, skipDuplicates: true });
    if ((await signer.count({ where: { id } })) === 0) throw taken();
  }

  /** Whether it is on record, erased or not. */
  async has({ id, organizationId }: Subject): Promise<boolean> {
    return (await this.db.prisma.signer.count({ where: { id, organizationId } })) > 0;
  }

  async find({ id, organizationId }: Subject): Promise<Signer | null> {
    const row = await this.db.prisma.signer.findUnique({ where: { id, organizationId } });
    if (row?.erasedAt) throw erased();
    return row && ((await this.whole([row]))[0] ?? null);
  }

  async list(
    organizationId: string,
    { search, email, reference }: { search?: string; email?: string; reference?: string },
    take: number,
    after?: Place,
  ): Promise<Signer[]> {
    const part = search && ({ contains: search.replaceAll(/[\\%_]/g, '\\$&'), mode: 'insensitive' } as const);
    const found = part ? { OR: [{ name: part }, { email: part }, { phoneNumber: part }, { reference: part }] } : {};
    const page = newestFirst(organizationId, take, after);
    const rows = await this.db.prisma.signer.findMany({
      ...page,
      where: { ...page.where, erasedAt: null, emailKey: email && emailKeyOf(email), reference, AND: found },
    });
    return this.whole(rows);
  }

  /** Other personal data makes a new edition, of which no earlier approval speaks. */
  async change({ id }: Signer, edit: (entry: Entry) => Entry): Promise<void> {
    try {
      await this.db.prisma.$transaction(async (tx) => {
        const row = await lockSigner(tx, id);
        if (row.erasedAt) throw erased();
        const entry = edit(row);
        const edition = row.edition + (isSamePerson(row, entry) ? 0 : 1);
        await tx.signer.update({ where: { id }, data: { ...columnsOf(entry), edition, updatedAt: new Date() } });
      });
    } catch (error) {
      throw error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2002' ? taken() : error;
    }
  }

  /** Removes all that says who they were, at once. Gives when that was first done. */
  erase({ id, organizationId }: Subject): Promise<Date> {
    return this.db.prisma.$transaction(async (tx) => {
      const all = await tx.identification.findMany({ where: { signerId: id }, select: { id: true } });
      const ids = all.map((identification) => identification.id);
      if (await isHeld(tx, [organizationId], ids)) throw onHold();
      const { erasedAt } = await lockSigner(tx, id);
      await voidAnswers(tx, [id, ...ids]);
      return erasedAt ?? eraseSigner(tx, id);
    });
  }

  /** A number that several signers share names none of them. */
  async identified(
    organizationId: string,
    by: { id: string } | { email: string } | { phoneNumber: string },
  ): Promise<Identified | null> {
    const sought = 'email' in by ? { emailKey: emailKeyOf(by.email) } : by;
    const [row, other] = await this.db.prisma.signer.findMany({
      where: { organizationId, erasedAt: null, ...sought },
      take: 2,
    });
    const approval = row && !other && (await this.approvalsOf([row])).get(row.id);
    if (!approval || approval.decidedAt === null) return null;
    return {
      signerId: row.id,
      identificationId: approval.id,
      name: row.name,
      email: row.email,
      phoneNumber: row.phoneNumber,
      method: approval.method,
      identifiedAt: approval.decidedAt,
      approvedBy: approval.vouchedBy ?? approval.submissions.at(-1)?.verdict?.by.name ?? '',
    };
  }

  /** Only the last word on the present data counts: a later rejection outweighs an earlier approval. */
  private async approvalsOf(rows: Row[]): Promise<Map<string, Identification>> {
    const decided = await this.db.prisma.identification.findMany({
      where: { decidedAt: { not: null }, OR: rows.map(({ id, edition }) => ({ signerId: id, edition })) },
      orderBy: { decidedAt: 'asc' },
      select: { signerId: true, snapshot: true },
    });
    const last = new Map(decided.map(({ signerId, snapshot }) => [signerId, fromJson<Identification>(snapshot)]));
    return new Map([...last].filter(([, { state }]) => state === 'approved'));
  }

  private async whole(rows: Row[]): Promise<Signer[]> {
    const approvals = await this.approvalsOf(rows);
    return rows.map((row) => ({
      ...row,
      identified: approvals.has(row.id),
      identificationId: approvals.get(row.id)?.id ?? null,
      identifiedAt: approvals.get(row.id)?.decidedAt ?? null,
      createdAt: row.createdAt.toISOString(),
      updatedAt: row.updatedAt.toISOString(),
    }));
  }
}
