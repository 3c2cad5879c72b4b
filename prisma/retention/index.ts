import { Discards } from './discards.js';
import { Erasures } from './erasures.js';
import { Holds } from './holds.js';
import { Needs } from './needs.js';
import { OverdueRecords } from './overdue.js';
import { RetentionPolicies } from './policies.js';

export const retentionQueries = {
  retentionPolicies: RetentionPolicies,
  holds: Holds,
  erasures: Erasures,
  overdueRecords: OverdueRecords,
  needs: Needs,
  discards: Discards,
};
