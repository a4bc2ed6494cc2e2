// Mocha's dot reporter, followed by the totals on one plain line for CI.
const { reporters } = require('mocha');

module.exports = class Totals extends reporters.Dot {
  constructor(runner, options) {
    super(runner, options);
    runner.once('end', () => console.log(`${this.stats.passes} passed, ${this.stats.failures} failed`));
  }
};
