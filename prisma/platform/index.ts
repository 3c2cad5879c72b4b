import type { Organization } from '../../domain/organization/schemas.js';
import { type Account, accountIdOf } from '../../domain/platform/accounts.js';
import type { Database } from '../database.js';
import { toOrganization } from '../organizations.js';

type Terms = Pick<Organization, 'name' | 'timeZone' | 'defaultCountry'>;

export class Platforms {
  constructor(private readonly db: Database) {}

  async has(organizationId: string): Promise<boolean> {
    return (await this.db.prisma.platform.count({ where: { organizationId } })) > 0;
  }

  /** Taking the power away keeps the accounts, and their own keys. */
  async set(organizationId: string, isPlatform: boolean): Promise<void> {
    const { platform } = this.db.prisma;
    if (isPlatform) await platform.createMany({ data: { organizationId }, skipDuplicates: true });
    else await platform.deleteMany({ where: { organizationId } });
  }

  async isAccount(id: string): Promise<boolean> {
    return (await this.db.prisma.subAccount.count({ where: { id } })) > 0;
  }

  /** One that is there already stays as it is. */
  async ensureAccount(platformId: string, user: string, terms: Terms): Promise<Organization> {
    const { prisma } = this.db;
    const id = accountIdOf(platformId, user);
    const [, , row] = await prisma.$transaction([
      prisma.organization.createMany({ data: { id, ...terms }, skipDuplicates: true }),
      prisma.subAccount.createMany({ data: { id, platformId, user }, skipDuplicates: true }),
      prisma.organization.findUniqueOrThrow({ where: { id } }),
    ]);
    return toOrganization(row);
  }

  /** A built-in seal bears the old name, so it goes, and the next signature gets a new one. */
  async changeAccount({ id, name }: Organization, terms: Terms): Promise<Organization> {
    const { prisma } = this.db;
    const outdated = { organizationId: id, role: { in: name === terms.name ? [] : ['seal'] } };
    const [row] = await prisma.$transaction([
      prisma.organization.update({ where: { id }, data: terms }),
      prisma.signingKey.deleteMany({ where: outdated }),
    ]);
    return toOrganization(row);
  }

  /** Newest first. */
  async accounts(platformId: string, take: number, afterId?: string): Promise<Account[]> {
    const { prisma } = this.db;
    const rows = await prisma.subAccount.findMany({
      where: { platformId },
      orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
      take,
      ...(afterId && { cursor: { id: afterId }, skip: 1 }),
    });
    const organizations = await prisma.organization.findMany({ where: { id: { in: rows.map(({ id }) => id) } } });
    const byId = new Map(organizations.map((row) => [row.id, toOrganization(row)]));
    return rows.flatMap(({ id, user }) => {
      const organization = byId.get(id);
      return organization ? [{ ...organization, user }] : [];
    });
  }
}

export const platformQueries = { platforms: Platforms };
