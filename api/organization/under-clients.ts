import { notFound } from '../../domain/errors.js';
import type { Caller } from '../../domain/organization/caller.js';
import type { Route } from '../http/route.js';

/** Adds each route again under `/clients/{keyId}`, where any of the organization's keys stands for all of it. */
export function alsoUnderClients(routes: Route[]): Route[] {
  const twinOf = (route: Route): Route => ({
    ...route,
    path: route.path.replace('/sign/v1', '/sign/v1/clients/{keyId}'),
    operationId: `${route.operationId}ByKey`,
    async handle(call) {
      const { organization } = call.who as Caller;
      if (!(await call.records.apiKeys.find(organization.id, call.idOf('keyId')))) throw notFound('key');
      return route.handle(call);
    },
  });
  return [...routes, ...routes.map(twinOf)];
}
