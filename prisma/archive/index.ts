import { Archives } from './archives.js';
import { ArchiveItems } from './items.js';
import { ArchiveSchedules } from './schedules.js';

export const archiveQueries = { archives: Archives, archiveItems: ArchiveItems, archiveSchedules: ArchiveSchedules };
