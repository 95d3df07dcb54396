#!/usr/bin/env node
// Runs the Kastro program for this system, and ends as it does.

import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { fileURLToPath } from "node:url";

const system = `${process.platform}-${process.arch}`;
const isWindows = process.platform === "win32";
const program = fileURLToPath(new URL(`${system}/kastro${isWindows ? ".exe" : ""}`, import.meta.url));

if (!existsSync(program)) {
  console.error(`kastro: this package has no program for ${system}.\n  Install a release that has one, or build Kastro with Go.`);
  process.exit(1);
}

// These come before the program starts, so that no signal can leave it running alone.
// A Windows console tells the program itself, and kill() would give it no time to finish.
const signals = isWindows ? ["SIGINT", "SIGBREAK", "SIGHUP"] : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
for (const signal of signals) {
  process.on(signal, () => {
    if (!isWindows) child.kill(signal);
  });
}

const child = spawn(program, process.argv.slice(2), { stdio: "inherit" });

child.on("error", (error) => {
  console.error(`kastro: cannot run ${program}: ${error.code}.\n  Install the package again, on a disk that lets programs run.`);
  process.exit(1);
});

child.on("exit", (status, signal) => {
  // The number is what a shell would report, for a signal that Node does not die of.
  process.exitCode = status ?? 128 + constants.signals[signal];
  if (signals.includes(signal)) {
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
});
