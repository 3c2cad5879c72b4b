export { expectTag, itemsOf as partsOf, readBer as elementAt, TAG } from './ber.js';
