export const retentionQueries = {};
