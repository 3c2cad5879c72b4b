import type { Secrets } from '../../domain/provider/credential.js';
import type { Instant } from '../../domain/time.js';
import type { Database } from '../database.js';

/** `interrupted`: the secrets were taken, and nothing came of it. `signed` is a hash in the file store. */
export type Standing = 'waiting' | 'lapsed' | 'interrupted' | { signed: string };

const contextOf = (id: string): string => `provider-authorization/${id}`;
const A_DAY_MS = 86_400_000;

/** A signer's PIN and code, on their way from the API to the activity that presents them. */
export class ProviderAuthorizations {
  constructor(private readonly db: Database) {}

  /** A repeat stores nothing, so it cannot bring back what was taken. */
  async keep(id: string, secrets: Secrets, expiresAt: Instant): Promise<void> {
    const data = { id, expiresAt, secrets: this.db.cipher.encrypt(JSON.stringify(secrets), contextOf(id)) };
    await this.db.prisma.providerAuthorization.createMany({ data, skipDuplicates: true });
  }

  async standingOf(id: string): Promise<Standing> {
    const row = await this.db.prisma.providerAuthorization.findUnique({ where: { id } });
    if (row?.signed) return { signed: row.signed };
    if (row?.taken) return 'interrupted';
    return row?.secrets && row.expiresAt > new Date() ? 'waiting' : 'lapsed';
  }

  /** Gives them to one caller, once: they are erased before they are given. */
  async take(id: string): Promise<Secrets | null> {
    const { prisma, cipher } = this.db;
    const row = await prisma.providerAuthorization.findUnique({ where: { id } });
    if (!row?.secrets) return null;
    const { count } = await prisma.providerAuthorization.updateMany({
      where: { id, taken: false, expiresAt: { gt: new Date() } },
      data: { taken: true, secrets: null },
    });
    return count === 1 ? (JSON.parse(cipher.decrypt(row.secrets, contextOf(id)).toString()) as Secrets) : null;
  }

  async noteSigned(id: string, signed: string): Promise<void> {
    await this.db.prisma.providerAuthorization.update({ where: { id }, data: { signed } });
  }

  /** A row with a signature stays, since its dossier may wait for a TSA for any time. */
  async forgetLapsed(): Promise<void> {
    const { providerAuthorization: rows } = this.db.prisma;
    const now = new Date();
    await rows.updateMany({ where: { expiresAt: { lt: now }, secrets: { not: null } }, data: { secrets: null } });
    await rows.deleteMany({ where: { expiresAt: { lt: new Date(now.getTime() - A_DAY_MS) }, signed: null } });
  }
}
