export const signerQueries = {};
