import { randomUUID } from 'node:crypto';
import type { Logo } from '../domain/branding/brand.js';
import type { Branding } from '../domain/branding/schemas.js';
import { type Database, fromJson, toJson } from './database.js';

type Settings = Omit<Branding, 'logo'> & { logo: Omit<Logo, 'content'> | null };

export class Brandings {
  constructor(private readonly db: Database) {}

  async revisionOf(organizationId: string): Promise<string | null> {
    const row = await this.db.prisma.branding.findUnique({ where: { organizationId }, select: { revision: true } });
    return row?.revision ?? null;
  }

  async find(organizationId: string): Promise<(Branding & { revision: string }) | null> {
    const row = await this.db.prisma.branding.findUnique({ where: { organizationId } });
    if (!row) return null;
    const { logo, ...settings } = fromJson<Settings>(row.settings);
    return { ...settings, logo: logo && row.logo && { ...logo, content: row.logo }, revision: row.revision };
  }

  async set(organizationId: string, { logo, ...rest }: Branding): Promise<void> {
    const settings: Settings = { ...rest, logo: logo && { type: logo.type, width: logo.width, height: logo.height } };
    const data = { revision: randomUUID(), settings: toJson(settings), logo: logo && new Uint8Array(logo.content) };
    await this.db.prisma.branding.upsert({
      where: { organizationId },
      create: { organizationId, ...data },
      update: data,
    });
  }

  async remove(organizationId: string): Promise<void> {
    await this.db.prisma.branding.deleteMany({ where: { organizationId } });
  }
}
