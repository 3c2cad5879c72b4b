import type { Route } from '../http/route.js';
import { providerRoutes } from './provider-routes.js';
import { signInRoutes } from './sign-in-routes.js';

export { identityPages } from './pages.js';

export const identityRoutes: Route[] = [...providerRoutes, ...signInRoutes];
