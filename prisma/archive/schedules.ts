import type { ArchiveSchedule, Frequency } from '../../domain/archive/schedule.js';
import type { Instant } from '../../domain/time.js';
import type { Database } from '../database.js';

/** Each change makes its row due, so that a run follows even if Temporal does not hear of it. */
export class ArchiveSchedules {
  constructor(private readonly db: Database) {}

  async find(organizationId: string): Promise<ArchiveSchedule | null> {
    const row = await this.db.prisma.archiveSchedule.findUnique({ where: { organizationId } });
    if (!row?.frequency) return null;
    const { frequency, timeZone, partBytes, nextFrom } = row;
    return { organizationId, frequency: frequency as Frequency, timeZone, partBytes, nextFrom: nextFrom.toISOString() };
  }

  /** One that is running goes on from where it is. One that was off does too, unless that is before `nextFrom`. */
  async set({ organizationId, nextFrom, ...terms }: ArchiveSchedule): Promise<void> {
    const { prisma } = this.db;
    const update = { ...terms, dueAt: new Date() };
    await prisma.$transaction([
      prisma.archiveSchedule.updateMany({
        where: { organizationId, frequency: null, nextFrom: { lt: nextFrom } },
        data: { nextFrom },
      }),
      prisma.archiveSchedule.upsert({
        where: { organizationId },
        create: { organizationId, nextFrom, ...update },
        update,
      }),
    ]);
  }

  async turnOff(organizationId: string): Promise<void> {
    const data = { frequency: null, dueAt: new Date() };
    await this.db.prisma.archiveSchedule.updateMany({ where: { organizationId }, data });
  }

  /** Ends a run, unless the frequency that it followed has been changed since. */
  async rest(organizationId: string, frequency: Frequency | null, dueAt: Instant | null): Promise<void> {
    await this.db.prisma.archiveSchedule.updateMany({ where: { organizationId, frequency }, data: { dueAt } });
  }

  /** The organizations that have a schedule, or whose run was due by `dueBy`. */
  async unfinished(dueBy?: Date): Promise<string[]> {
    const rows = await this.db.prisma.archiveSchedule.findMany({ where: { dueAt: { not: null, lte: dueBy } } });
    return rows.map(({ organizationId }) => organizationId);
  }
}
