import { Client, Connection } from '@temporalio/client';

export async function withTemporal<T>(
  { temporalAddress }: { temporalAddress: string },
  use: (client: Client) => Promise<T>,
) {
  const connection = await Connection.connect({ address: temporalAddress });
  try {
    return await use(new Client({ connection }));
  } finally {
    await connection.close();
  }
}
