export const consentQueries = {};
