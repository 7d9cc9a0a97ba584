// Plays the rounds that it is sent, in a thread that the watchdog can end.
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { AdjError } from "@adj/base";
import { mutate } from "./mutate.js";
import { Random } from "./random.js";
import { listTargets, writeFiles, writeSeeds } from "./targets.js";

const GROUPS = ["models", "models", "models", "models", "streams", "results", "tables"];
/** These name other files. With a slash in a name, a round could write outside its folder. */
const NAMES_FILES = /\.(nam|adj|obs|pst)$/;
const withoutSlashes = (bytes) => Buffer.from(bytes.toString("latin1").replace(/(?<!\bOPEN)\/|\\/g, "_"), "latin1");

const { seed, scratch } = workerData;

function emptyFolder(name) {
  const folder = join(scratch, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  return folder;
}

const targets = listTargets(await writeSeeds(emptyFolder("seeds")));

/** Rounds below 0 play each target unchanged, to show that the seeds are sound. */
function prepare(round, random) {
  if (round < 0) return { target: targets.at(round), changed: {}, description: `${targets.at(round).name}, unchanged` };
  const group = random.pick(GROUPS);
  const target = random.pick(targets.filter((other) => other.group === group));
  const victim = random.pick(target.victims);
  const { bytes, edits } = mutate(Buffer.from(target.files[victim]), random);
  const confined = target.namesFiles || NAMES_FILES.test(victim) ? withoutSlashes(bytes) : bytes;
  const file = victim === target.name ? victim : `${victim} of the ${target.name}`;
  return { target, changed: { [victim]: confined }, description: `${file}: ${edits.join(", ")}` };
}

parentPort.on("message", async (round) => {
  const random = new Random(seed, round);
  const { target, changed, description } = prepare(round, random);
  const folder = emptyFolder("round");
  writeFiles(folder, { ...target.files, ...changed });
  parentPort.postMessage({ group: target.group, description });
  try {
    parentPort.postMessage({ outcome: (await target.play(folder, random)) ?? "result" });
  } catch (error) {
    const isClear = error instanceof AdjError && round >= 0;
    const outcome = error.exitStatus === 2 ? "refused" : "not computed";
    parentPort.postMessage(isClear ? { outcome } : { outcome: "fault", fault: error.stack ?? String(error) });
  }
});
parentPort.postMessage({ targetCount: targets.length });
