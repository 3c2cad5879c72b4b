export { dossier } from './dossier/workflow.js';
