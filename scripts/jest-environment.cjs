// Native tree-sitter breaks when a process evaluates it twice, as jest would for each test file.
// This environment loads it once, outside the sandbox, and the Node host picks it up from there.
const { TestEnvironment } = require('jest-environment-node');

const treeSitter = { Parser: require('tree-sitter'), rust: require('tree-sitter-rust') };

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global[Symbol.for('dotsugar.tree-sitter')] = treeSitter;
  }
};
