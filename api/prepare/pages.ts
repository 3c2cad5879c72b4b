import { Router } from 'express';
import type { Dependencies } from '../dependencies.js';

export function preparePages(_dependencies: Dependencies): Router {
  return Router();
}
