import { Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Tsa, TsaCredentials, TsaSettings } from '../../domain/pki/timestamp-authority.js';
import type { Database } from '../database.js';
import { Prisma } from '../generated/client.js';

export class TimestampAuthorities {
  constructor(private readonly db: Database) {}

  /** In the order in which they are asked. */
  async list(organizationId: string): Promise<Tsa[]> {
    const rows = await this.db.prisma.timestampAuthority.findMany({
      where: { organizationId },
      orderBy: [{ priority: 'asc' }, { createdAt: 'asc' }, { id: 'asc' }],
    });
    return rows.map(({ credentials, ...row }) => ({
      ...row,
      credentials:
        credentials &&
        (JSON.parse(this.db.cipher.decrypt(credentials, `timestamp-authority/${row.id}`).toString()) as TsaCredentials),
    }));
  }

  async save({ id, organizationId }: Subject, { credentials, root, ...settings }: TsaSettings): Promise<void> {
    const data = {
      ...settings,
      credentials: credentials && this.db.cipher.encrypt(JSON.stringify(credentials), `timestamp-authority/${id}`),
      root: root && new Uint8Array(root),
    };
    try {
      await this.db.prisma.timestampAuthority.upsert({
        where: { id },
        create: { id, organizationId, ...data },
        update: data,
      });
    } catch (error) {
      if (!(error instanceof Prisma.PrismaClientKnownRequestError) || error.code !== 'P2002') throw error;
      throw new Refusal('name_taken', `There is a timestamp authority named "${settings.name}". Choose another name.`);
    }
  }

  async remove({ id, organizationId }: Subject): Promise<void> {
    await this.db.prisma.timestampAuthority.deleteMany({ where: { id, organizationId } });
  }
}
