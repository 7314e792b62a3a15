#!/usr/bin/env node
// Starts the bundled program from the bytecode that the build kept. Another version of Node compiles it afresh.
const { existsSync, readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const filename = `${__dirname}/program.js`;
const cache = `${__dirname}/program.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });

module.exports = { script, cache };
script.runInThisContext()(require, __filename);
