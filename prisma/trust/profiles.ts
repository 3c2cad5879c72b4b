import { Refusal } from '../../domain/errors.js';
import type { Subject } from '../../domain/lifecycle.js';
import type { Place } from '../../domain/paging.js';
import type { Profile, ProfileTerms } from '../../domain/trust/profile.js';
import { type Database, fromJson, toJson } from '../database.js';
import type { SignatureProfile as Row } from '../generated/client.js';
import { newestFirst } from '../templates.js';
import { lockSettings } from './lock-settings.js';

const toProfile = ({ id, name, version, enabled, terms, createdAt }: Row): Profile => ({
  id,
  name,
  version,
  enabled,
  ...fromJson<ProfileTerms>(terms),
  createdAt: createdAt.toISOString(),
});

/** Of the versions of one name, at most one is enabled. */
export class Profiles {
  constructor(private readonly db: Database) {}

  /** An id that is taken keeps its version. */
  add({ id, organizationId }: Subject, name: string, terms: ProfileTerms, as: 'first' | 'next'): Promise<Profile> {
    return this.db.prisma.$transaction(async (tx) => {
      await lockSettings(tx, organizationId);
      const present = await tx.signatureProfile.findUnique({ where: { id, organizationId } });
      if (present) return toProfile(present);
      const { count } = await tx.signatureProfile.updateMany({
        where: { organizationId, name },
        data: { enabled: false },
      });
      if (count > 0 && as === 'first') {
        throw new Refusal(
          'name_taken',
          `There is a profile named "${name}". Add a version to it, or choose another name.`,
        );
      }
      const data = { id, organizationId, name, version: count + 1, enabled: true, terms: toJson(terms) };
      return toProfile(await tx.signatureProfile.create({ data }));
    });
  }

  setEnabled(organizationId: string, { id, name }: Profile, enabled: boolean): Promise<Profile> {
    return this.db.prisma.$transaction(async (tx) => {
      await lockSettings(tx, organizationId);
      if (enabled) await tx.signatureProfile.updateMany({ where: { organizationId, name }, data: { enabled: false } });
      return toProfile(await tx.signatureProfile.update({ where: { id, organizationId }, data: { enabled } }));
    });
  }

  async find({ id, organizationId }: Subject): Promise<Profile | null> {
    const row = await this.db.prisma.signatureProfile.findUnique({ where: { id, organizationId } });
    return row && toProfile(row);
  }

  /** With no version: the one that is enabled, or else the newest. */
  async named(organizationId: string, name: string, version?: number): Promise<Profile | null> {
    const row = await this.db.prisma.signatureProfile.findFirst({
      where: { organizationId, name, version },
      orderBy: [{ enabled: 'desc' }, { version: 'desc' }],
    });
    return row && toProfile(row);
  }

  async list(
    organizationId: string,
    filter: { name?: string; enabled?: boolean },
    count: number,
    after?: Place,
  ): Promise<Profile[]> {
    const page = newestFirst(organizationId, count, after);
    const rows = await this.db.prisma.signatureProfile.findMany({ ...page, where: { ...page.where, ...filter } });
    return rows.map(toProfile);
  }
}
