export const archiveQueries = {};
