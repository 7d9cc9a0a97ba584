// Each way of saving or typing the ADJ, SEN, OC and observation files must give what the clean files give.
import { readSimulation } from "@adj/modflow2005";
import test from "ava";
import { join, relative } from "node:path";
import { filesOf, inFolder, lines, SAMPLE } from "../model-input/_sample.js";
import { WAYS_OF_SAVING } from "../model-input/_ways-of-saving.js";

const DATA = lines("DATA 50 h.out", "DATA 51 g.out", "DATA(BINARY) 53 m.cbc", "DATA(BINARY) 54 w.cbc", [
  "DATA(BINARY) 55 m.hds",
  "DATA 61 lumped.out",
  "DATA 62 map.out",
  "DATA 63 cells.out",
]);
const GHB = lines("2 0", 2, "1 2 3 30 5", "2 2 3 30 5", -1);
const JOBS = {
  "an ADJ job": {
    adj: lines("1 1", 3, "61 2 0 1", 62, "in/conc.loc", "velsens.bin", 0, "3 2", "63 3 1.0E-3 1", "1 2", [
      "KA 1",
      "KB 0",
      "QP 0",
    ]),
    oc: lines("HEAD SAVE UNIT 55", "COMPACT BUDGET AUX", "PERIOD 2 STEP 2", "SAVE HEAD 2", "SAVE BUDGET"),
    hob: lines("3 2 2 50 -777", 1, "11 1 2 2 1 1 2.0E-1 -0.1 40", "12 -2 2 1 -2 0 0 0 39", "1 0.4 2 0.6", 2, [
      "13 2 3 39",
      "14 2 10 38",
    ]),
    gbob: lines("1 2 1 51", 1, "1 2", "15 2 5 -4.5E-1", "1 2 3 0.5", "2 2 3 1"),
    "in/conc.loc": "",
  },
  "a weighted gradient": {
    adj: lines("2 1", "61 2 0 1", 62, 0, "1 0", "KA 1"),
    oc: lines("0 0 55 0", "0 1 1 1", "0 0 1 0", "1 1 0 0", "0 0 0 0", "0 0 1 0", "-1 1 0 1"),
    hob: lines("3 0 0 50 -777", "1 2", "11 1 2 2 1 1 0 0 40 5.0E-1 0", "12 2 2 1 -2 0 0 0 39 1 1", 2, [
      "13 2 3 39 0.1 2",
      "14 2 10 38 1 2 1 1",
    ]),
    gbob: lines("1 2 1 51", "1 2", "1 2", "15 2 5 -4.5E-1 0.1 2", "1 2 3 0.5", "2 2 3 1"),
  },
  "a MODFLOW-2000 job": {
    obs: lines("NONE 1"),
    sen: lines("2 0 0 3", "0 0 0 0", "KA 1 0 3.0E-1 0.1 10 1", "QP 0 0 -9 -20 -1 1"),
    hob: lines("1 0 0", "1 1", "11 1 2 2 1 1 0 0 40 0.5 0 1"),
    gbob: lines("1 2 1", "1 2 0", "1 2", "15 2 5 -4.5E-1 0.1 2 1", "1 2 3 0.5", "2 2 3 1"),
  },
};

/** All that is read, with paths from the model's folder and names in one case. */
function load(changes) {
  return inFolder(filesOf({ ghb: GHB, nam: DATA, ...changes }), (folder) => {
    const warnings = [];
    const loaded = readSimulation(join(folder, "m.nam"), (message) => warnings.push(message));
    const { simulation, requests, output } = loaded;
    const steps = [...output.steps];
    const text = JSON.stringify({ simulation, requests, output, steps, warnings }, (key, value) => {
      if (key === "transport" && value?.maxMeasurements) return value.maxMeasurements;
      if (typeof value !== "string") return value;
      return value.startsWith(folder) ? relative(folder, value) : key === "name" ? value.toUpperCase() : value;
    });
    return JSON.parse(text);
  });
}

for (const [job, files] of Object.entries(JOBS)) {
  const clean = load(files);
  test(`${job} is read whole`, (t) => {
    t.like(clean.simulation.observations.at(-1), { name: "15", observed: -0.45 });
    t.like(clean.simulation.job.parameters[0], { name: "KA" });
    t.is(clean.output.arrays.length, files.oc ? 1 : 0);
    t.deepEqual(clean.warnings, []);
  });
  for (const [kind, change] of Object.entries(WAYS_OF_SAVING)) {
    test(`${job} with ${kind}`, (t) => {
      t.deepEqual(load(Object.fromEntries(Object.entries(files).map(([type, text]) => [type, change(text)]))), clean);
    });
  }
}

const fixed = (text) => text.replace(/\S+ ?/g, (value) => value.trim().padStart(10));

for (const [kind, job, type, from, to] of [
  ["repeats in an ADJ file", "an ADJ job", "adj", "1 1\n", "2*1\n"],
  ["repeats in an HOB file", "an ADJ job", "hob", "0 0 0 39", "3*0 39"],
  ["repeats in a flow observation", "an ADJ job", "gbob", "2 2 3 1", "2*2 3 1"],
  ["repeats in a numeric OC file", "a weighted gradient", "oc", "0 1 1 1", "0 3*1"],
  ["repeats in a SEN file", "a MODFLOW-2000 job", "sen", "QP 0 0", "QP 2*0"],
  ["ADJ items over several lines", "an ADJ job", "adj", "1.0E-3 1\n1 2\n", "\n1.0E-3 1\n1\n2\n"],
  ["HOB items over several lines", "an ADJ job", "hob", "39\n1 0.4 2", "\n39\n1 0.4\n2"],
  ["a flow observation over two lines", "an ADJ job", "gbob", "15 2 5 ", "15 2\n5 "],
  ["a backslash and another case in CFNAME", "an ADJ job", "adj", "in/conc.loc", ".\\IN\\Conc.LOC"],
  ["quotes around CFNAME", "an ADJ job", "adj", "in/conc.loc", "'in/conc.loc'"],
]) {
  test(kind, (t) => {
    const files = JOBS[job];
    t.true(files[type].includes(from));
    t.deepEqual(load({ ...files, [type]: files[type].replace(from, to) }), load(files));
  });
}

test("a numeric OC file in fixed-width fields that touch", (t) => {
  const files = { ...JOBS["a weighted gradient"], wel: null, rch: null, ghb: null, gbob: null };
  const oc = fixed(files.oc).replace("        55", "0000000055");
  const { steps, output } = load({ ...files, oc, bas6: SAMPLE.bas6.replace("FREE\n", "\n") });
  const clean = load(files);
  t.deepEqual([steps, output.arrays], [clean.steps, clean.output.arrays]);
});
