import { Router } from 'express';
import type { Dependencies } from '../dependencies.js';
import type { Route } from '../http/route.js';

export const consentRoutes: Route[] = [];

export const consentPages = (_dependencies: Dependencies): Router => Router();
