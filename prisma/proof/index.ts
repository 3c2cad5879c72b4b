export const proofQueries = {};
