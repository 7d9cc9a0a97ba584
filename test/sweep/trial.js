// Runs one model with adj and with its USGS program, and says how they compare.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { copyForAdj, copyForUsgs, isCopiedInput, LISTING } from "./copies.js";
import { headFilesIn, largestDifference } from "./heads.js";
import { filesUnder, textOf } from "./models.js";

export const Outcome = {
  Agrees: "agree",
  Refused: "refused by name",
  UsgsFails: "the USGS program fails",
  AdjFails: "adj fails",
  Warned: "differs with a warning",
  Silent: "differs without a warning",
};

const READING_SECONDS = 1;
const UNREADABLE = /illegal file type|error opening|could not open|SGWF2BAS7OPEN/i;
const NORMAL_END = /normal termination/i;
const REFUSAL = /unsupported|not supported/;
/** These warnings say nothing about the heads. */
const ABOUT_OUTPUT = /passed over|not written|left out/;

export function tryModel(model, settings) {
  const scratch = mkdtempSync(join(tmpdir(), "adj-sweep-"));
  try {
    const ours = runAdj(model, scratch, settings);
    const refusals = ours.messages.filter((message) => REFUSAL.test(message) && !isWarning(message));
    if (ours.failure && refusals.length) return refusal(model, refusals.flatMap(blockersOf), settings);
    return { ...judge(model, ours, settings), seconds: ours.seconds };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** A model of another program, such as SEAWAT, is no refusal. The USGS program is given only time to read it. */
function refusal(model, blockers, settings) {
  const { failure, isUnreadable } = runUsgs(model, true, { ...settings, seconds: READING_SECONDS });
  if (isUnreadable) return { outcome: Outcome.UsgsFails, detail: `${failure}; adj refuses ${blockers.join(", ")}` };
  return { outcome: Outcome.Refused, blockers };
}

/** A model's own closure may leave its heads far from the solution, so a tighter run has a say too. */
function judge(model, ours, settings) {
  let [nearest, usgsFailure] = [];
  for (const isTight of [false, true]) {
    const theirs = runUsgs(model, isTight, settings);
    usgsFailure ??= theirs.failure;
    if (theirs.isOutOfTime) break;
    if (theirs.failure) continue;
    if (ours.failure) return { outcome: Outcome.AdjFails, detail: ours.failure };
    const found = largestDifference(ours.heads, theirs.heads);
    const detail = `${found.size.toExponential(1)}${isTight ? " from a tighter run" : ""}`;
    if (found.size <= settings.tolerance) return { outcome: Outcome.Agrees, detail };
    if (!nearest || found.size < nearest.size) nearest = { size: found.size, detail: `${detail}, ${found.where}` };
  }
  if (!nearest) return { outcome: Outcome.UsgsFails, detail: `${usgsFailure}; adj: ${ours.failure ?? "runs"}` };
  const warning = ours.messages.findLast((message) => isWarning(message) && !ABOUT_OUTPUT.test(message));
  return warning
    ? { outcome: Outcome.Warned, detail: `${nearest.detail}; ${warning}` }
    : { outcome: Outcome.Silent, detail: nearest.detail };
}

const isWarning = (message) => message.startsWith("warning");

function blockersOf(message) {
  const packages = /unsupported packages?: (.*)/.exec(message)?.[1];
  if (packages) return [...packages.matchAll(/(\w+) \(/g)].map(([, type]) => type);
  return [
    message
      .replace(/^.*?(, line \d+|error): (?!.*, line \d+: )/i, "")
      .replace(/\b\d+\b/g, "n")
      .slice(0, 70),
  ];
}

function run(command, args, cwd, limit) {
  const start = Date.now();
  const options = { cwd, timeout: limit * 1000, killSignal: "SIGKILL", encoding: "latin1", maxBuffer: 2 ** 28 };
  const { status, error, stdout, stderr } = spawnSync(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  if (error && error.code !== "ETIMEDOUT") throw error;
  return { status: error ? OUT_OF_TIME : (status ?? 1), stdout, stderr, seconds: (Date.now() - start) / 1000 };
}

/** The exit status that `timeout` gives. */
const OUT_OF_TIME = 124;

function runAdj(model, scratch, { adj, seconds: limit }) {
  const nameFile = copyForAdj(model, join(scratch, "model"));
  const output = join(scratch, "output");
  const args = [adj, nameFile, "--threads", "1", "--output-dir", output, "-o", join(scratch, "model.fwd")];
  const { status, stderr, seconds } = run(process.execPath, args, dirname(nameFile), limit);
  const messages = stderr
    .replaceAll(`${dirname(nameFile)}/`, "")
    .replace(/^adj.forward: /gm, "")
    .split("\n")
    .filter(Boolean);
  if (status === 0) return { messages, seconds, heads: headFilesIn(output) };
  const error = messages.find((message) => !isWarning(message));
  return { messages, seconds, failure: status === OUT_OF_TIME ? `no end in ${limit} s` : (error ?? "killed") };
}

/** A run is a folder of the cache, with the program's exit status and seconds in `PROGRAM.status`. */
function runUsgs(model, isTight, { cache, programs, seconds: limit }) {
  const { program } = model;
  const folder = join(cache, model.id + (isTight ? ".tight" : ""));
  const [statusFile, outputFile] = ["status", "stdout"].map((ending) => join(folder, `${program}.${ending}`));
  let [status, seconds] = existsSync(statusFile) ? textOf(statusFile).split(" ").map(Number) : [];
  if (programs[program] && (status === undefined || (status === OUT_OF_TIME && seconds < limit))) {
    const ran = run(programs[program], copyForUsgs(model, folder, isTight), folder, limit);
    ({ status, seconds } = ran);
    const lastWords = ran.stdout + ran.stderr.split(/Error termination|Backtrace/)[0];
    const listing = join(folder, LISTING);
    const reason = existsSync(listing) && !NORMAL_END.test(lastWords) ? textOf(listing).slice(-300) : "";
    const kept = headFilesIn(folder).map(({ path }) => path);
    for (const path of filesUnder(folder)) if (!kept.includes(path)) rmSync(path);
    writeFileSync(outputFile, (reason + lastWords.replace(/^[^]*Run start.*/, "")).slice(-2000));
    writeFileSync(statusFile, `${status} ${Math.ceil(seconds)}\n`);
  }
  if (status === undefined) return { failure: `--${program} is not given` };
  if (status === OUT_OF_TIME) return { failure: `no end in ${Math.floor(seconds)} s`, isOutOfTime: true };
  const said = textOf(outputFile).trim();
  if (status !== 0 || !NORMAL_END.test(said) || /fail\w* to (meet|converge)/i.test(said))
    return { failure: said.replace(/\s+/g, " ").slice(-100), isUnreadable: UNREADABLE.test(said) };
  const heads = headFilesIn(folder).filter(({ path }) => model.family !== "older" || !isCopiedInput(path));
  return heads.length ? { heads } : { failure: "it saves no heads" };
}
