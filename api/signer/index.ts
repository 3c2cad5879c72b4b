import { Router } from 'express';
import type { Dependencies } from '../dependencies.js';
import type { Route } from '../http/route.js';

export const signerRoutes: Route[] = [];

export const signerPages = (_dependencies: Dependencies): Router => Router();
