import type { Route } from '../http/route.js';
import { routesOfArchives } from './archive-routes.js';
import { scheduleRoutes } from './schedule-routes.js';

export const archiveRoutes: Route[] = [...routesOfArchives, ...scheduleRoutes];
