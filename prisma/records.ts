import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { ApiKeys } from './api-keys.js';
import { createCipher } from './cipher.js';
import { Dossiers } from './dossiers.js';
import { Events } from './events.js';
import { PrismaClient } from './generated/client.js';
import { IdempotencyKeys } from './idempotency-keys.js';
import { Layouts } from './layouts.js';
import { Links } from './links.js';
import { migrate } from './migrate.js';
import { Organizations } from './organizations.js';
import { SentMessages } from './sent-messages.js';
import { SigningKeys } from './signing-keys.js';
import { Uploads } from './uploads.js';

export interface Records {
  organizations: Organizations;
  apiKeys: ApiKeys;
  signingKeys: SigningKeys;
  uploads: Uploads;
  layouts: Layouts;
  dossiers: Dossiers;
  events: Events;
  links: Links;
  sentMessages: SentMessages;
  idempotencyKeys: IdempotencyKeys;
  isReachable(): Promise<boolean>;
  /** Whether a query failed for want of a connection, so that trying again may help. */
  isOutage(error: unknown): boolean;
  close(): Promise<void>;
}

const OUTAGE =
  /^(P10\d\d|P2024|P2028|P2037|ECONN\w+|57P0\d) |Connection terminated|timeout exceeded|terminating connection/;

/** Connects, and brings the schema up to date. */
export async function openRecords(url: string, masterKey: Uint8Array): Promise<Records> {
  const pool = new pg.Pool({ connectionString: url, connectionTimeoutMillis: 5000, keepAlive: true });
  // A connection that breaks is replaced, and its query fails by itself. With no listener, the process would end.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  try {
    const client = await pool.connect();
    await migrate(client).finally(() => client.release());
  } catch (error) {
    await pool.end();
    throw error;
  }
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: 5000, timeout: 15_000 },
  });
  const database = { prisma, cipher: createCipher(masterKey) };
  return {
    organizations: new Organizations(database),
    apiKeys: new ApiKeys(database),
    signingKeys: new SigningKeys(database),
    uploads: new Uploads(database),
    layouts: new Layouts(database),
    dossiers: new Dossiers(database),
    events: new Events(database),
    links: new Links(database),
    sentMessages: new SentMessages(database),
    idempotencyKeys: new IdempotencyKeys(database),
    isReachable: () =>
      pool.query('SELECT 1').then(
        () => true,
        () => false,
      ),
    isOutage: (error) =>
      error instanceof Error && OUTAGE.test(`${String(Reflect.get(error, 'code'))} ${error.message}`),
    async close() {
      await prisma.$disconnect();
      await pool.end();
    },
  };
}
