import type { Database } from './database.js';

export class Webhooks {
  constructor(readonly db: Database) {}
}
