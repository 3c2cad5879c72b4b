import type { Account, Jwk } from '../../domain/oauth/schemas.js';
import { sha256 } from '../../domain/sha256.js';
import { type Database, fromJson, toJson } from '../database.js';
import type { ServiceAccount as Row } from '../generated/client.js';

export interface AccountKey extends Pick<Account, 'keySource' | 'jwksUrl'> {
  keys: Jwk[];
  keyRevision: string;
}

/** An account as the token endpoint needs it. */
export interface Client extends Pick<Account, 'id' | 'scopes'>, Omit<AccountKey, 'keySource'> {
  keysFetchedAt: Date | null;
}

function toAccount({ id, name, scopes, keySource, jwksUrl, keys, createdAt, revokedAt }: Row): Account {
  return {
    id,
    client_id: id,
    name,
    scopes,
    keySource: keySource as Account['keySource'],
    jwksUrl,
    publicKey: jwksUrl === null ? (fromJson<Jwk[]>(keys)[0] ?? null) : null,
    createdAt: createdAt.toISOString(),
    revokedAt: revokedAt?.toISOString() ?? null,
  };
}

export class ServiceAccounts {
  constructor(private readonly db: Database) {}

  async create(
    organizationId: string,
    account: Pick<Account, 'id' | 'name' | 'scopes'> & AccountKey,
  ): Promise<Account> {
    const data = { ...account, organizationId, keys: toJson(account.keys) };
    await this.db.prisma.serviceAccount.createMany({ data, skipDuplicates: true });
    return this.read(organizationId, account.id);
  }

  async find(organizationId: string, id: string): Promise<Account | null> {
    const row = await this.db.prisma.serviceAccount.findUnique({ where: { id, organizationId } });
    return row && toAccount(row);
  }

  async list(organizationId: string): Promise<Account[]> {
    const query = { where: { organizationId }, orderBy: { createdAt: 'asc' } } as const;
    return (await this.db.prisma.serviceAccount.findMany(query)).map(toAccount);
  }

  /** A new revision ends every grant of the one before. */
  async replaceKey(organizationId: string, id: string, key: AccountKey): Promise<Account> {
    const data = { ...key, keys: toJson(key.keys), keysFetchedAt: null };
    return toAccount(await this.db.prisma.serviceAccount.update({ where: { id, organizationId }, data }));
  }

  async revoke(organizationId: string, id: string): Promise<Account> {
    const where = { id, organizationId, revokedAt: null };
    await this.db.prisma.serviceAccount.updateMany({ where, data: { revokedAt: new Date() } });
    return this.read(organizationId, id);
  }

  /** Not scoped to an organization: a client names only itself. */
  async findClient(id: string): Promise<Client | null> {
    const row = await this.db.prisma.serviceAccount.findUnique({ where: { id, revokedAt: null } });
    return row && { ...row, keys: fromJson<Jwk[]>(row.keys) };
  }

  /** A slow answer overwrites neither a newer one nor a key that has replaced the address. */
  async cacheKeys({ id, keyRevision }: Client, keys: Jwk[], askedAt: Date): Promise<void> {
    await this.db.prisma.serviceAccount.updateMany({
      where: { id, keyRevision, OR: [{ keysFetchedAt: null }, { keysFetchedAt: { lte: askedAt } }] },
      data: { keys: toJson(keys), keysFetchedAt: askedAt },
    });
  }

  /** True for only one of all who bring this `jti`, in whichever process. */
  async spendAssertion(accountId: string, jti: string, expiresAt: Date): Promise<boolean> {
    const data = { accountId, jtiHash: sha256(jti), expiresAt };
    return (await this.db.prisma.spentAssertion.createMany({ data, skipDuplicates: true })).count === 1;
  }

  async forgetAssertionsBefore(time: Date): Promise<void> {
    await this.db.prisma.spentAssertion.deleteMany({ where: { expiresAt: { lt: time } } });
  }

  private async read(organizationId: string, id: string): Promise<Account> {
    return toAccount(await this.db.prisma.serviceAccount.findUniqueOrThrow({ where: { id, organizationId } }));
  }
}
