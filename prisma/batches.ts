import type { Database } from './database.js';

export class Batches {
  constructor(readonly db: Database) {}
}
