import type { Database } from './database.js';

export class Templates {
  constructor(readonly db: Database) {}
}
