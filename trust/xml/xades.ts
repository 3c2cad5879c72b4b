// XAdES (ETSI EN 319 132-1): what the rest of the library uses of this folder.
export { extendXades } from './extend.js';
export { readXades } from './read.js';
export { completeXades, prepareXades, type XadesDraft } from './sign.js';
