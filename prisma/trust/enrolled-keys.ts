import { notFound, Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Place } from '../../domain/paging.js';
import type { Instant } from '../../domain/time.js';
import { assertFitForSeal, type EnrolledKey } from '../../domain/trust/key.js';
import type { Database } from '../database.js';
import type { Prisma, EnrolledKey as Row } from '../generated/client.js';
import { newestFirst } from '../templates.js';
import { lockSettings } from './lock-settings.js';

export interface StoredKey extends EnrolledKey {
  uses: number;
  lastUsedAt: Instant | null;
}

const contextOf = (id: string): string => `enrolled-key/${id}`;

export class EnrolledKeys {
  constructor(private readonly db: Database) {}

  /** An id that is taken keeps its key. */
  create(key: EnrolledKey): Promise<StoredKey> {
    const { id, organizationId, createdAt } = key;
    return this.db.prisma.$transaction(async (tx) => {
      await lockSettings(tx, organizationId);
      const present = await tx.enrolledKey.findUnique({ where: { id, organizationId } });
      if (present) return this.read(present);
      await assertDistinct(tx, key);
      return this.read(
        await tx.enrolledKey.create({ data: { id, organizationId, createdAt, ...this.columnsOf(key) } }),
      );
    });
  }

  /** Changes are applied one at a time. One that throws leaves nothing. */
  change({ id, organizationId }: Subject, apply: (key: EnrolledKey) => void): Promise<StoredKey> {
    return this.db.prisma.$transaction(async (tx) => {
      await lockSettings(tx, organizationId);
      const row = await tx.enrolledKey.findUnique({ where: { id, organizationId } });
      if (!row) throw notFound('key');
      const key = this.read(row);
      const before = JSON.stringify(key);
      apply(key);
      if (JSON.stringify(key) === before) return key;
      if (key.isSeal) assertFitForSeal(key);
      await assertDistinct(tx, key);
      if (key.isSeal) await tx.enrolledKey.updateMany({ where: { sealOf: organizationId }, data: { sealOf: null } });
      return this.read(await tx.enrolledKey.update({ where: { id }, data: this.columnsOf(key) }));
    });
  }

  /** A deleted key is still found by its id. */
  find({ id, organizationId }: Subject): Promise<StoredKey | null> {
    return this.first({ id, organizationId });
  }

  named(organizationId: string, name: string): Promise<StoredKey | null> {
    return this.first({ organizationId, name });
  }

  withThumbprint(organizationId: string, thumbprint: string): Promise<StoredKey | null> {
    return this.first({ organizationId, thumbprints: { has: thumbprint } });
  }

  sealOf(organizationId: string): Promise<StoredKey | null> {
    return this.first({ sealOf: organizationId });
  }

  unseal(organizationId: string): Promise<void> {
    return this.db.prisma.$transaction(async (tx) => {
      await lockSettings(tx, organizationId);
      await tx.enrolledKey.updateMany({ where: { sealOf: organizationId }, data: { sealOf: null } });
    });
  }

  async list(organizationId: string, count: number, after?: Place): Promise<StoredKey[]> {
    const page = newestFirst(organizationId, count, after);
    const rows = await this.db.prisma.enrolledKey.findMany({ ...page, where: { ...page.where, name: { not: null } } });
    return rows.map((row) => this.read(row));
  }

  /** Across organizations. */
  async expiringBy(time: Date): Promise<StoredKey[]> {
    const rows = await this.db.prisma.enrolledKey.findMany({ where: { notAfter: { lte: time } } });
    return rows.map((row) => this.read(row));
  }

  private async first(where: Prisma.EnrolledKeyWhereInput): Promise<StoredKey | null> {
    const row = await this.db.prisma.enrolledKey.findFirst({ where });
    return row && this.read(row);
  }

  private read({ id, state, sealOf, uses, lastUsedAt }: Row): StoredKey {
    const key = JSON.parse(this.db.cipher.decrypt(state, contextOf(id)).toString()) as EnrolledKey;
    return { ...key, isSeal: sealOf !== null, uses: Number(uses), lastUsedAt: lastUsedAt?.toISOString() ?? null };
  }

  private columnsOf(key: EnrolledKey): Omit<Prisma.EnrolledKeyCreateInput, 'id' | 'organizationId' | 'createdAt'> {
    const state = JSON.stringify({ ...key, isSeal: undefined, uses: undefined, lastUsedAt: undefined });
    return {
      name: key.deletedAt ? null : key.name,
      publicKeyHash: key.current?.publicKeyHash ?? null,
      thumbprints: key.current?.thumbprints ?? [],
      notAfter: key.current?.notAfter ?? null,
      sealOf: key.isSeal ? key.organizationId : null,
      state: this.db.cipher.encrypt(state, contextOf(key.id)),
    };
  }
}

async function assertDistinct(tx: Prisma.TransactionClient, key: EnrolledKey): Promise<void> {
  const { id, organizationId, name, current, deletedAt } = key;
  if (deletedAt) return;
  const same = [{ name }, ...(current ? [{ publicKeyHash: current.publicKeyHash }] : [])];
  const other = await tx.enrolledKey.findFirst({ where: { organizationId, id: { not: id }, OR: same } });
  if (other?.name === name) throw new Refusal('name_taken', `There is a key named "${name}". Choose another name.`);
  if (other) throw new Refusal('wrong_state', `This key pair is enrolled already, as "${other.name}". Use that key.`);
}
