import { Router } from 'express';
import type { Dependencies } from '../dependencies.js';
import type { Route } from '../http/route.js';
import { providerRoutes } from './provider-routes.js';

export const identityRoutes: Route[] = providerRoutes;

export const identityPages = (_dependencies: Dependencies): Router => Router();
