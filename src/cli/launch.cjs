#!/usr/bin/env node
// Starts the bundled program from the bytecode that the build kept, or compiles it afresh where that does not fit.
const { readFileSync, writeFileSync } = require("node:fs");
const { Script } = require("node:vm");
const { crc32 } = require("node:zlib");

const PROGRAM = `${__dirname}/program.js`;
const CACHE = `${__dirname}/program.cache`;
const SEAL_LENGTH = 8;

const source = readFileSync(PROGRAM);

/**
 * V8 checks little more than the source's length. It runs stale bytecode, and crashes on bytecode that is damaged
 * or comes from another release of Node with the same V8.
 */
function sealOf(bytecode) {
  const runtime = `${process.version} ${process.platform} ${process.arch}`;
  const sum = crc32(bytecode, crc32(source, crc32(runtime)));
  return sum.toString(16).padStart(SEAL_LENGTH, "0");
}

function keptBytecode() {
  try {
    const kept = readFileSync(CACHE);
    const bytecode = kept.subarray(SEAL_LENGTH);
    return kept.toString("latin1", 0, SEAL_LENGTH) === sealOf(bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

// The build makes the source ASCII. The name goes into the bytecode, so it leaves out the folder that the build ran in.
const script = new Script(source.toString("latin1"), { filename: "program.js", cachedData: keptBytecode() });

/** Only the build calls this, so an installed program writes nothing. */
function keepBytecode() {
  const bytecode = script.createCachedData();
  writeFileSync(CACHE, Buffer.concat([Buffer.from(sealOf(bytecode)), bytecode]));
}

module.exports = { script, keepBytecode };
script.runInThisContext()(require, __filename);
