// Compares adj's heads with those of the USGS programs, for every distinct model under some folders.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { findModels } from "./models.js";
import { describeResult, tally } from "./tally.js";
import { Outcome, tryModel } from "./trial.js";

const USAGE = `Usage: node test/sweep/sweep.js FOLDER... --cache FOLDER [options]

  --cache FOLDER     Keeps the USGS programs' heads, and each model's result. Only models without a result are run.
  --mf2005 PROGRAM, --mfnwt PROGRAM, --mf6 PROGRAM
                     The USGS programs, built for stream output. Not needed for heads that the cache has.
  --family NAME      older, or mf6. By default both.
  --only PATTERN     Runs the models whose name or last outcome matches this regular expression again, and no others.
  --seconds N        The time limit of each run (60).
  --tolerance X      The largest difference of heads that agree, in the model's unit (0.01).
  --adj FILE         Another installation's adj-forward.`;

const text = { type: "string" };
const { values: flags, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    ...Object.fromEntries(["cache", "mf2005", "mfnwt", "mf6", "family", "only"].map((name) => [name, text])),
    seconds: { ...text, default: "60" },
    tolerance: { ...text, default: "0.01" },
    adj: { ...text, default: join(import.meta.dirname, "..", "..", "bin", "adj-forward") },
  },
});
if (!folders.length || !flags.cache || !["older", "mf6", undefined].includes(flags.family)) {
  console.error(USAGE);
  process.exit(2);
}

const settings = {
  cache: resolve(flags.cache),
  adj: resolve(flags.adj),
  programs: Object.fromEntries(["mf2005", "mfnwt", "mf6"].map((name) => [name, flags[name] && resolve(flags[name])])),
  seconds: Number(flags.seconds),
  tolerance: Number(flags.tolerance),
};
const chosen = flags.only && new RegExp(flags.only);
mkdirSync(join(settings.cache, "results"), { recursive: true });

function resultOf(model) {
  const path = join(settings.cache, "results", `${model.id}.json`);
  const last = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
  if (chosen ? !chosen.test(model.name) && !(last && chosen.test(last.outcome)) : last) return last ?? [];
  const result = { name: model.name, family: model.family, ...tryModel(model, settings) };
  writeFileSync(path, JSON.stringify(result));
  console.error(`${result.outcome}: ${describeResult(result)}`);
  return result;
}

const results = findModels(folders.map((folder) => resolve(folder)))
  .filter(({ program }) => !flags.family || (program === "mf6") === (flags.family === "mf6"))
  .flatMap(resultOf);
console.log(tally(results));
process.exitCode = results.some(({ outcome }) => outcome === Outcome.Silent) ? 1 : 0;
