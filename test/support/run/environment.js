// In jest's sandbox each mention of a global calls out of V8, which slows a parser severalfold. A constant of the same
// name is found first, and at once. These are the ones that no test replaces.
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const BUILT_INS =
  `Array ArrayBuffer BigInt Boolean Buffer DataView Error Float64Array Function Int32Array Intl JSON Map Math
  Number Object Promise Reflect RegExp Set String Symbol Uint8Array Uint16Array Uint32Array WeakMap WeakSet isFinite
  isNaN parseFloat parseInt`.split(/\s+/);

export default class Environment extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS.join()} } = globalThis;`, this.getVmContext());
  }
}
