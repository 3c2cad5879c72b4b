import { setTimeout as pause } from 'node:timers/promises';
import { Client, Connection, isGrpcServiceError, makeGrpcRetryInterceptor } from '@temporalio/client';
import type { Logger } from 'pino';
import { searchAttributes } from '../../workflows/messages.js';
import type { Settings } from '../settings.js';

const GRPC = { notFound: 5, alreadyExists: 6, denied: 7, exhausted: 8, unimplemented: 12, unavailable: 14 };
// protobuf takes a number where its types ask for a Long.
const RETENTION = { seconds: 30 * 86_400 } as never;
const ATTRIBUTE_TYPES = { KEYWORD: 2, DATETIME: 6, KEYWORD_LIST: 7 };
const DEFAULT_RETENTION_SECONDS = 86_400;

export async function connectTemporal({ address, namespace, apiKey, tls }: Settings['temporal']): Promise<Client> {
  const connection = await Connection.connect({
    address,
    apiKey,
    tls,
    metadata: { 'temporal-namespace': namespace },
    connectTimeout: '10 seconds',
    // By default a caller would wait 17 s for a server that is away, and 7 s more once it is back.
    channelArgs: { 'grpc.initial_reconnect_backoff_ms': 200, 'grpc.max_reconnect_backoff_ms': 1000 },
    interceptors: [
      makeGrpcRetryInterceptor({
        delayFunction: (attempt) => 200 * attempt,
        retryableDecider: (attempt, { code }) => attempt < 4 && [GRPC.unavailable, GRPC.exhausted].includes(code),
      }),
    ],
  });
  return new Client({ connection, namespace });
}

/** Gives undefined for a failure with one of these gRPC codes. */
function except(...codes: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!isGrpcServiceError(error) || !codes.includes(error.code)) throw error;
  };
}

/** Makes the namespace and its search attributes where they are missing, and where we are allowed to. */
export async function prepareNamespace(client: Client, log: Logger): Promise<void> {
  // A new namespace takes some seconds to reach every part of the server.
  for (let tries = 1; ; tries++) {
    try {
      return await setUp(client, log);
    } catch (error) {
      if (tries === 30) throw error;
      except(GRPC.notFound)(error);
      await pause(500);
    }
  }
}

async function setUp(client: Client, log: Logger): Promise<void> {
  const { namespace } = client.options;
  const { workflowService, operatorService } = client.connection as Connection;
  const notOurs = except(GRPC.denied, GRPC.unimplemented);

  const found = await workflowService.describeNamespace({ namespace }).catch(except(GRPC.notFound));
  if (!found) {
    await workflowService
      .registerNamespace({ namespace, workflowExecutionRetentionPeriod: RETENTION })
      .catch(except(GRPC.alreadyExists));
  } else if (Number(found.config?.workflowExecutionRetentionTtl?.seconds) === DEFAULT_RETENTION_SECONDS) {
    // A day is too short to look into last week's dossier. Any other retention is an operator's choice.
    await workflowService
      .updateNamespace({ namespace, config: { workflowExecutionRetentionTtl: RETENTION } })
      .catch(notOurs);
  }

  const present = (await operatorService.listSearchAttributes({ namespace }).catch(notOurs))?.customAttributes ?? {};
  const missing = Object.values(searchAttributes).filter(({ name }) => !(name in present));
  if (missing.length === 0) return;
  const types = missing.map(({ name, type }) => [name, ATTRIBUTE_TYPES[type]] as const);
  const added = await operatorService
    .addSearchAttributes({ namespace, searchAttributes: Object.fromEntries(types) })
    .catch(except(GRPC.alreadyExists, GRPC.denied, GRPC.unimplemented));
  if (!added) log.warn({ missing }, 'Could not add the search attributes. Workflows wait until the namespace has them');
}
