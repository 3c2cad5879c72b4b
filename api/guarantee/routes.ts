import type { Role } from '../../domain/guarantee/state.js';
import type { Route } from '../http/route.js';
import { registerWebhookRoutes } from '../webhook/routes.js';
import { actionRoutes } from './action-routes.js';
import { certificateRoutes } from './certificate-routes.js';
import { codeRoutes } from './code-routes.js';
import { applicantConnectionRoutes, guarantorConnectionRoutes } from './connection-routes.js';
import { commandRoute, guaranteeRoutes, registerRoutes } from './guarantee-routes.js';
import { notificationRoutes } from './notification-routes.js';
import { applicantRequestRoutes, beneficiaryRequestRoutes, guarantorRequestRoutes } from './request-routes.js';
import { linkSide, memberIn, memberSide, type Side } from './sides.js';

const ofOneGuarantee = (side: Side): Route[] => [
  ...guaranteeRoutes(side),
  ...certificateRoutes(side),
  ...actionRoutes(side),
];

const ofRole = (role: Role): Route[] => [
  ...registerRoutes(role),
  ...ofOneGuarantee(memberSide(role)),
  ...notificationRoutes(role),
  ...registerWebhookRoutes(role, memberIn(role, 'notification')),
];

export const guaranteeRouteGroups: Record<string, Route[]> = {
  'Guarantees: applicant': [
    ...applicantConnectionRoutes,
    ...applicantRequestRoutes,
    commandRoute('applicant', 'deliver'),
    commandRoute('applicant', 'unblock'),
    ...ofRole('applicant'),
  ],
  'Guarantees: guarantor': [
    ...guarantorConnectionRoutes,
    ...guarantorRequestRoutes,
    commandRoute('guarantor', 'unblock'),
    ...ofRole('guarantor'),
  ],
  'Guarantees: beneficiary': [...beneficiaryRequestRoutes, ...ofRole('beneficiary')],
  "Guarantees: an unregistered beneficiary's link": [...codeRoutes, ...ofOneGuarantee(linkSide)],
};
