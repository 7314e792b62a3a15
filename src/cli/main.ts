import { causeOf, codeOf } from "../files/errors.ts";
import { EXIT } from "./command.ts";
import { runProgram } from "./program.ts";

// A reader that has heard enough, as `head` does, is no fault. A full disk is.
process.stdout.on("error", (error) => {
  if (codeOf(error) === "EPIPE") return;
  process.stderr.write(`Cannot write to standard output: ${causeOf(error)}.\n`);
  process.exit(EXIT.badInput);
});

runProgram(process.argv.slice(2), process).then(
  (code) => {
    process.exitCode = code;
  },
  (bug) => {
    console.error("This is a bug in Fairway. Please report it with the input that led to it.\n", bug);
    process.exit(EXIT.bug);
  },
);
