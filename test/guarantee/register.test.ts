// One service for all that needs no other clock. Each test makes its own organizations.
import { describe } from '@jest/globals';
import { sharedStack } from '../support/shared-stack.js';
import { accessTests } from './http/access.js';
import { amendingTests } from './http/amending.js';
import { inputTests } from './http/input.js';
import { lifeTests } from './http/life.js';
import { listTests } from './http/lists.js';

const shared = sharedStack();

describe("a guarantee's life", () => {
  lifeTests(shared);
});
describe('what is sent', () => {
  inputTests(shared);
});
describe('issuing and amending', () => {
  amendingTests(shared);
});
describe('notifications and lists', () => {
  listTests(shared);
});
describe('who may do what', () => {
  accessTests(shared);
});
