export const identityQueries = {};
