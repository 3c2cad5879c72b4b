import { Router } from 'express';
import type { Dependencies } from '../dependencies.js';

export function verifyPages(_dependencies: Dependencies): Router {
  return Router();
}
