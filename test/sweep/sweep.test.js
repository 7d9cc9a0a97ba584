import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "ava";
import { INTERBED_MODELS } from "../_strata-models.js";

const FORWARD = join(import.meta.dirname, "..", "..", "bin", "adj-forward");

test("the sweep counts each distinct model under its outcome, and runs again from its cache", (t) => {
  const root = mkdtempSync(join(tmpdir(), "adj-test-"));
  t.teardown(() => rmSync(root, { recursive: true }));
  const { IBS } = INTERBED_MODELS;
  const models = {
    plain: IBS,
    twin: { ...IBS, "m.dis": `# the same\n${IBS["m.dis"]}` },
    refused: { ...IBS, "m.nam": IBS["m.nam"].replace("ibs", "swt"), "m.swt": "" },
  };
  for (const [name, files] of Object.entries(models)) {
    mkdirSync(join(root, "models", name), { recursive: true });
    for (const [file, text] of Object.entries(files)) writeFileSync(join(root, "models", name, file), text);
  }
  // adj plays the USGS program.
  const program = join(root, "program");
  writeFileSync(program, `#!/bin/sh\n"${process.execPath}" "${FORWARD}" "$1" -o x.fwd && echo Normal termination\n`);
  chmodSync(program, 0o755);
  const sweep = (...flags) =>
    execFileSync(process.execPath, [join(import.meta.dirname, "sweep.js"), "models", "--cache", "cache", ...flags], {
      cwd: root,
      encoding: "utf8",
      stdio: "pipe",
    });
  const tally = sweep("--mf2005", program);
  t.regex(tally, /^2 distinct older models\n +1 +50% +agree\n +1 +50% +refused by name\n/);
  t.regex(tally, /blocks the most:\n +1 +SWT\n/);
  t.is(sweep("--only", "plain"), tally);
});
