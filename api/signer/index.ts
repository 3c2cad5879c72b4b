import type { Route } from '../http/route.js';
import { directoryRoutes } from './directory-routes.js';
import { identificationRoutes } from './identification-routes.js';
import { linkRoutes } from './link-routes.js';
import { providerRoutes } from './provider-routes.js';

export { signerPages } from './pages.js';

export const signerRoutes: Route[] = [...directoryRoutes, ...identificationRoutes, ...linkRoutes, ...providerRoutes];
