import { setTimeout as pause } from 'node:timers/promises';
import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { ApiKeys } from './api-keys.js';
import { Batches } from './batches.js';
import { Brandings } from './brandings.js';
import { createCipher } from './cipher.js';
import { Commands } from './commit.js';
import { Counters } from './counters.js';
import { Dossiers } from './dossiers.js';
import { Events } from './events.js';
import { PrismaClient } from './generated/client.js';
import { AddressBook } from './guarantee/address-book.js';
import { Connections } from './guarantee/connections.js';
import { Guarantees } from './guarantee/guarantees.js';
import { Notifications } from './guarantee/notifications.js';
import { IdempotencyKeys } from './idempotency-keys.js';
import { Layouts } from './layouts.js';
import { Links } from './links.js';
import { migrate } from './migrate.js';
import { Grants } from './oauth/grants.js';
import { ServiceAccounts } from './oauth/service-accounts.js';
import { OneTimeCodes } from './one-time-codes.js';
import { Organizations } from './organizations.js';
import { ProviderAuthorizations } from './provider/authorizations.js';
import { Providers } from './provider/providers.js';
import { IssuedCertificates } from './pki/issued-certificates.js';
import { RevocationLists } from './pki/revocation-lists.js';
import { TimestampAuthorities } from './pki/timestamp-authorities.js';
import { platformQueries } from './platform/index.js';
import { SentMessages } from './sent-messages.js';
import { SigningKeys } from './signing-keys.js';
import { Templates } from './templates.js';
import { EnrolledKeys } from './trust/enrolled-keys.js';
import { ExpiryWarnings } from './trust/expiry-warnings.js';
import { KeyUses } from './trust/key-uses.js';
import { Profiles } from './trust/profiles.js';
import { Uploads } from './uploads.js';
import { Webhooks } from './webhooks.js';
import { identityQueries } from './identity/index.js';
import { signerQueries } from './signer/index.js';
import { consentQueries } from './consent/index.js';
import { proofQueries } from './proof/index.js';
import { retentionQueries } from './retention/index.js';
import { archiveQueries } from './archive/index.js';
import { approvalQueries } from './approval/index.js';

const QUERIES = {
  organizations: Organizations,
  apiKeys: ApiKeys,
  serviceAccounts: ServiceAccounts,
  grants: Grants,
  signingKeys: SigningKeys,
  issuedCertificates: IssuedCertificates,
  revocationLists: RevocationLists,
  timestampAuthorities: TimestampAuthorities,
  providers: Providers,
  providerAuthorizations: ProviderAuthorizations,
  enrolledKeys: EnrolledKeys,
  keyUses: KeyUses,
  expiryWarnings: ExpiryWarnings,
  profiles: Profiles,
  brandings: Brandings,
  uploads: Uploads,
  layouts: Layouts,
  dossiers: Dossiers,
  templates: Templates,
  batches: Batches,
  webhooks: Webhooks,
  guarantees: Guarantees,
  connections: Connections,
  addressBook: AddressBook,
  notifications: Notifications,
  ...identityQueries,
  ...signerQueries,
  ...consentQueries,
  ...proofQueries,
  ...retentionQueries,
  ...archiveQueries,
  ...approvalQueries,
  ...platformQueries,
  commands: Commands,
  events: Events,
  links: Links,
  oneTimeCodes: OneTimeCodes,
  counters: Counters,
  sentMessages: SentMessages,
  idempotencyKeys: IdempotencyKeys,
};

type Queries = { [Name in keyof typeof QUERIES]: InstanceType<(typeof QUERIES)[Name]> };

export interface Records extends Queries {
  isReachable(): Promise<boolean>;
  /** Whether a query failed for want of a connection, so that trying again may help. */
  isOutage(error: unknown): boolean;
  close(): Promise<void>;
}

const OUTAGE =
  /^(P10\d\d|P2024|P2028|P2037|ECONN\w+|57P0\d) |Connection terminated|timeout exceeded|read timeout|terminating connection/;

/** Connects, and brings the schema up to date. */
export async function openRecords(url: string, masterKey: Uint8Array): Promise<Records> {
  const connection = { connectionString: url, connectionTimeoutMillis: 5000, keepAlive: true };
  const migrator = new pg.Client(connection).on('error', () => {});
  await migrator.connect();
  await migrate(migrator).finally(() => migrator.end());

  // A server that has stopped answering must give 503, not a request that hangs.
  const pool = new pg.Pool({ ...connection, query_timeout: 10_000 });
  // A connection that breaks is replaced, and its query fails by itself. With no listener, the process would end.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: 5000, timeout: 15_000 },
  });
  const database = { prisma, cipher: createCipher(masterKey) };
  const queries = Object.entries(QUERIES).map(([name, Group]) => [name, new Group(database)]);
  return {
    ...(Object.fromEntries(queries) as Queries),
    isReachable: () =>
      Promise.race([
        pool.query('SELECT 1').then(
          () => true,
          () => false,
        ),
        pause(2000, false, { ref: false }),
      ]),
    isOutage: (error) =>
      error instanceof Error && OUTAGE.test(`${String(Reflect.get(error, 'code'))} ${error.message}`),
    async close() {
      await prisma.$disconnect();
      await pool.end();
    },
  };
}
