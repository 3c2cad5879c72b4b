import { identificationLimits } from '../../domain/signer/limits.js';
import type { Database } from '../database.js';

export interface Settings {
  keepImagesFor: number;
  provider: { name: string; url: string; key: Buffer } | null;
}

export class IdentificationSettings {
  constructor(private readonly db: Database) {}

  async of(organizationId: string): Promise<Settings> {
    const row = await this.db.prisma.identificationSetting.findUnique({ where: { organizationId } });
    const { providerName: name, providerUrl: url, providerSeed: seed } = row ?? {};
    return {
      keepImagesFor: row?.keepImagesFor ?? identificationLimits.keepImagesSeconds,
      provider: name && url && seed ? { name, url, key: this.keyOf(seed) } : null,
    };
  }

  async set(
    organizationId: string,
    update: { keepImagesFor: number } | Record<'providerName' | 'providerUrl' | 'providerSeed', string | null>,
  ): Promise<void> {
    const create = { organizationId, ...update };
    await this.db.prisma.identificationSetting.upsert({ where: { organizationId }, create, update });
  }

  keyOf(seed: string): Buffer {
    return Buffer.from(this.db.cipher.secretFor(`identification provider/${seed}`), 'hex');
  }
}
