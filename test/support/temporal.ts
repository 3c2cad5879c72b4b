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

/** A workflow's whole history, with its payloads as text. */
export async function historyText(service: { temporalAddress: string }, workflowId: string) {
  const history = await withTemporal(service, (client) => client.workflow.getHandle(workflowId).fetchHistory());
  const json = JSON.stringify(history);
  return json + [...json.matchAll(/"data":"([\w+/=]+)"/g)].map(([, data]) => Buffer.from(data, 'base64')).join();
}
