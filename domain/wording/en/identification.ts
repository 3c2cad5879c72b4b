export const identification = {};
