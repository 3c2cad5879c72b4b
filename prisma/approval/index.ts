export const approvalQueries = {};
