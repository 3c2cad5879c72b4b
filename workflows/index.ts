export * from './batch/workflow.js';
export * from './dossier/workflow.js';
export * from './guarantee/workflow.js';
export * from './trust/workflow.js';
export * from './upkeep/workflow.js';
export * from './webhook/workflow.js';
