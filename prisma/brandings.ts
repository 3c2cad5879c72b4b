import type { Database } from './database.js';

export class Brandings {
  constructor(readonly db: Database) {}
}
