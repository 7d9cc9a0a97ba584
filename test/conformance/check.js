// Runs the conformance checks that are kept outside the repository, as many at once as there are cores:
// check.js SHARED [JOB...]
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const OLDER = ["core", "guide", "field"];
const FEATURES = ["mf6-features", "mf6-uzf", "streams", "lakes", "wells", "uzf", "aquifers"];
const ALL = [...OLDER, "reported", "mf6", ...FEATURES];
/** These are large, and a Taylor test runs a model many times. */
const PUBLISHED = /usgs-|freyberg|follow-modflow/;

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const [shared, ...chosen] = [resolve(process.argv[2]), ...process.argv.slice(3)];
const disputed = readFileSync(new URL("disputed.txt", import.meta.url), "utf8")
  .split("\n")
  .filter((line) => line && !line.startsWith("#"))
  .map((line) => line.split(" "));

const casesOf = (group) =>
  readdirSync(join(shared, "cases", group))
    .map((name) => `${group}/${name}`)
    .filter((name) => !disputed.some(([other]) => other === name));

/** Resolves to what a command printed if it failed, and otherwise to its last line. */
const run = (command, words, options = {}) =>
  new Promise((done) =>
    execFile(command, words, { cwd: ROOT, maxBuffer: 2 ** 26, ...options }, (error, stdout, stderr) =>
      done({
        failed: !!error,
        text: error ? stdout.replace(/^ok .*\n/gm, "") + stderr : stdout.trim().split("\n").at(-1),
      }),
    ),
  );

/** The check takes every case whose name holds a word, so it is given a folder with these alone. */
async function inCopy(fill, work) {
  const folder = mkdtempSync(join(tmpdir(), "adj-check-"));
  try {
    fill((name, target = name) => {
      for (const entry of readdirSync(join(shared, name), { recursive: true, withFileTypes: true })) {
        const path = join(entry.parentPath, entry.name);
        if (entry.isFile()) cpSync(path, join(folder, target, path.slice(join(shared, name).length)));
      }
      return join(folder, target);
    });
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const cases = (groups, flags, solver = "auto") =>
  groups.map((group) => ({
    title: [group, ...flags, solver].join(" "),
    start: () =>
      inCopy(
        (copy) => casesOf(group).forEach((name) => copy(`cases/${name}`, name)),
        (folder) =>
          run(join(shared, "check-cases"), ["--cases", folder, ...flags], {
            env: { ...process.env, ADJ_SOLVER: solver },
          }),
      ),
  }));

function withoutDisputedRows(copy) {
  const folder = copy("pest", ".");
  for (const [name, row] of disputed.filter(([name]) => name.startsWith("pest/"))) {
    const path = join(folder, name.slice("pest/".length), "expected.csv");
    const kept = readFileSync(path, "utf8")
      .split("\n")
      .filter((line) => !line.split(",")[0].endsWith(row));
    rmSync(path);
    writeFileSync(path, kept.join("\n"));
  }
}

function verify(name) {
  const reference = join(shared, "cases", name, "expected.json");
  const words = () => [join(ROOT, "bin/adj"), "verify", ...JSON.parse(readFileSync(reference, "utf8")).arguments];
  return { title: `verify ${name}`, start: () => run(process.execPath, words(), { cwd: dirname(reference) }) };
}

const JOBS = {
  run: () => [
    ...cases(["mf6"], [], "direct"),
    ...cases(FEATURES, []),
    ...cases(["reported"], []),
    ...cases(OLDER, ["--legacy"], "direct"),
  ],
  multigrid: () => [...cases(["mf6"], [], "multigrid"), ...cases(OLDER, ["--legacy"], "multigrid")],
  pipeline: () => cases(ALL, ["--pipeline"]),
  original: () => [{ title: "the 2007 program", start: () => run(join(shared, "check-original"), []) }],
  pest: () => [
    { title: "PEST", start: () => inCopy(withoutDisputedRows, (folder) => run(join(shared, "check-pest"), [folder])) },
  ],
  verify: () =>
    ALL.flatMap(casesOf)
      .filter((name) => OLDER.includes(dirname(name)) || !PUBLISHED.test(name))
      .map(verify),
};

const waiting = (chosen.length ? chosen : Object.keys(JOBS)).flatMap((name) => JOBS[name]());
const counts = { passed: 0, failed: 0 };
async function work() {
  for (let job; (job = waiting.shift());) {
    const started = Date.now();
    const { failed, text } = await job.start();
    counts[failed ? "failed" : "passed"]++;
    console.log(`${failed ? "FAIL" : "ok  "}  ${job.title} (${Math.round((Date.now() - started) / 1000)} s): ${text}`);
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));
console.log(`${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed ? 1 : 0;
