import { Router } from 'express';
import type { Dependencies } from '../dependencies.js';
import type { Route } from '../http/route.js';

export const identityRoutes: Route[] = [];

export const identityPages = (_dependencies: Dependencies): Router => Router();
