import type { Client } from '@temporalio/client';
import type { Logger } from 'pino';
import type { Backends } from '../backends/index.js';
import type { Records } from '../prisma/records.js';

export interface Dependencies extends Backends {
  records: Records;
  temporal: Client;
  taskQueue: string;
  publicUrl: string;
  operatorKey: string;
  log: Logger;
}
