import { randomBytes, randomUUID } from 'node:crypto';
import type { Grant } from '../../domain/oauth/access-token.js';
import { sha256 } from '../../domain/sha256.js';
import type { Database } from '../database.js';
import type { Grant as Row, ServiceAccount } from '../generated/client.js';
import type { Client } from './service-accounts.js';

export interface RefreshToken {
  token: string;
  expiresAt: Date;
}

export interface StoredRefreshToken {
  /** Null once its family has ended. */
  grant: Grant | null;
  spent: boolean;
  expiresAt: Date;
}

const holds = ({ revokedAt, keyRevision, account }: Row & { account: ServiceAccount }): boolean =>
  revokedAt === null && account.revokedAt === null && keyRevision === account.keyRevision;

export class Grants {
  constructor(private readonly db: Database) {}

  async open({ id: accountId, keyRevision }: Client, scopes: string[], first: RefreshToken): Promise<Grant> {
    const { expiresAt } = first;
    const grant = { id: randomUUID(), accountId, scopes, secret: randomBytes(32) };
    const secret = this.db.cipher.encrypt(grant.secret, `grant/${grant.id}`);
    const refreshTokens = { create: { hash: sha256(first.token), expiresAt } };
    await this.db.prisma.grant.create({ data: { ...grant, secret, keyRevision, expiresAt, refreshTokens } });
    return grant;
  }

  /** Not scoped to an organization, since it finds out which. */
  async findActive(id: string): Promise<(Grant & { organizationId: string }) | null> {
    const row = await this.db.prisma.grant.findUnique({ where: { id }, include: { account: true } });
    return row && holds(row) ? { ...this.toGrant(row), organizationId: row.account.organizationId } : null;
  }

  async findRefreshToken(accountId: string, token: string): Promise<StoredRefreshToken | null> {
    const row = await this.db.prisma.refreshToken.findUnique({
      where: { hash: sha256(token), grant: { accountId } },
      include: { grant: { include: { account: true } } },
    });
    return row && { ...row, grant: holds(row.grant) ? this.toGrant(row.grant) : null };
  }

  /** True for only one of all who bring this token. */
  rotate(grantId: string, token: string, { token: next, expiresAt }: RefreshToken): Promise<boolean> {
    return this.db.prisma.$transaction(async (tx) => {
      const where = { hash: sha256(token), grantId, spent: false };
      if ((await tx.refreshToken.updateMany({ where, data: { spent: true } })).count === 0) return false;
      const refreshTokens = { create: { hash: sha256(next), expiresAt } };
      await tx.grant.update({ where: { id: grantId }, data: { expiresAt, refreshTokens } });
      return true;
    });
  }

  async revoke(id: string): Promise<void> {
    await this.db.prisma.grant.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: new Date() } });
  }

  async forgetBefore(time: Date): Promise<void> {
    const where = { expiresAt: { lt: time } };
    await this.db.prisma.refreshToken.deleteMany({ where });
    await this.db.prisma.grant.deleteMany({ where });
  }

  private toGrant({ id, accountId, scopes, secret }: Row): Grant {
    return { id, accountId, scopes, secret: this.db.cipher.decrypt(secret, `grant/${id}`) };
  }
}
