/** What operators and their tools ask of the service itself. */
import express, { type Express, type RequestHandler, Router } from 'express';
import { collectDefaultMetrics, Histogram, Registry } from 'prom-client';
import { Refusal } from '../domain/errors.js';
import type { Dependencies } from './dependencies.js';
import { answerProblems } from './http/problems.js';

type Probed = Pick<Dependencies, 'records' | 'temporal' | 'log'>;

/** Counts and logs by the route's pattern, never its address: a signer's address is a secret. */
function observe({ log }: Probed, registry: Registry): RequestHandler {
  const durations = new Histogram({
    name: 'countersign_http_request_duration_seconds',
    help: 'The time taken to answer a request',
    labelNames: ['method', 'route', 'status'],
    registers: [registry],
  });
  return (request, response, next) => {
    const end = durations.startTimer();
    response.on('finish', () => {
      const route = (request.route as { path: string } | undefined)?.path ?? 'other';
      const labels = { method: request.method, route, status: response.statusCode };
      log.debug({ ...labels, seconds: end(labels) }, 'Answered a request');
    });
    next();
  };
}

export function serviceRoutes(dependencies: Probed): Router {
  const { records, temporal } = dependencies;
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });

  const reachesTemporal = (): Promise<boolean> =>
    temporal
      .withDeadline(Date.now() + 2000, () => temporal.workflowService.getSystemInfo({}))
      .then(
        () => true,
        () => false,
      );

  return Router()
    .use(observe(dependencies, registry))
    .get('/healthz', (_request, response) => void response.json({ status: 'ok' }))
    .get('/readyz', async (_request, response) => {
      const [postgres, workflows] = await Promise.all([records.isReachable(), reachesTemporal()]);
      const away = [...(postgres ? [] : ['Postgres']), ...(workflows ? [] : ['Temporal'])];
      if (away.length > 0) throw new Refusal('unavailable', `${away.join(' and ')} cannot be reached.`);
      response.json({ status: 'ok' });
    })
    .get('/metrics', async (_request, response) => {
      response.type(registry.contentType).send(await registry.metrics());
    });
}

/** These routes alone, for a worker. */
export const createProbeApp = (dependencies: Probed): Express =>
  express().disable('x-powered-by').use(serviceRoutes(dependencies), answerProblems(dependencies));
