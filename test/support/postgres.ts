import pg from 'pg';

export async function withPostgres<T>(
  { databaseUrl }: { databaseUrl: string },
  use: (client: pg.Client) => Promise<T>,
) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}
