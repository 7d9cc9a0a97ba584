// Small PEST set-ups, and differences of their own runs.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pest } from "adj";

/** A parameter's space in a template. */
export const space = (name, width = 22) => `~${name.padEnd(width - 2)}~`;

/** Each parameter is [transform, value] or [transform, value, scale, offset]; a tied one follows `parent`. */
export function controlFile({ parameters, observations, templates, instructions, parent, prior = [] }) {
  const entries = Object.entries(parameters);
  return [
    "pcf\n* control data\nrestart estimation",
    `${entries.length} ${observations.length} 1 ${prior.length} 1`,
    `${templates.length} ${instructions.length} double point`,
    "* parameter data",
    ...entries.map(
      ([name, [kind, value, scale = 1, offset = 0]]) =>
        `${name} ${kind} factor ${value} -1e9 1e9 g ${scale} ${offset} 1`,
    ),
    ...entries.filter(([, [kind]]) => kind === "tied").map(([name]) => `${name} ${parent}`),
    "* observation data",
    ...observations.map((name, n) => `${name} ${n} ${1 + n / 2} group`),
    "* model command line\nrun\n* model input/output",
    ...templates,
    ...instructions,
    ...(prior.length ? ["* prior information", ...prior] : []),
    "",
  ].join("\n");
}

export function parseJacobian(bytes) {
  const [columnCount, rowCount, count] = [0, 4, 8].map((at) => bytes.readInt32LE(at));
  const nameAt = (_, n) => bytes.toString("utf8", 12 + 16 * count + 200 * n, 212 + 16 * count + 200 * n).trim();
  const names = Array.from({ length: columnCount + rowCount }, nameAt);
  const columns = Object.fromEntries(names.slice(0, columnCount).map((name) => [name, Array(rowCount).fill(0)]));
  for (let at = 12; at < 12 + 16 * count; at += 16)
    columns[names[bytes.readInt32LE(at + 4)]][bytes.readInt32LE(at)] = bytes.readDoubleLE(at + 8);
  return { rows: names.slice(columnCount), columns };
}

/** A folder with a set-up. `run` gives its Jacobian by column, its modelled values and its warnings. */
export function setUpIn(t, contents) {
  const folder = mkdtempSync(join(tmpdir(), "adj-test-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const at = (name) => join(folder, name);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(at(name)), { recursive: true });
      writeFileSync(at(name), content);
    }
  };
  write(contents);
  async function run(options) {
    const warnings = [];
    const { missing } = await pest(at("case.pst"), { threads: 1, warn: (text) => warnings.push(text), ...options });
    const lines = readFileSync(at("case.rei"), "utf8").trim().split("\n").slice(4);
    const modelled = lines.map((line) => Number(line.trim().split(/ +/)[3]));
    return { ...parseJacobian(readFileSync(at("case.jcb"))), modelled, warnings, missing };
  }
  return { folder, at, write, run };
}

/** Compares every column with central differences of `valuesAt(parameters)`, to what PEST adjusts. */
export async function assertDifferences(t, columns, { parameters, parent }, valuesAt) {
  const STEP = 1e-4;
  for (const [name, column] of Object.entries(columns)) {
    const [transform, value] = parameters[name];
    const step = transform === "log" ? STEP : STEP * (Math.abs(value) || 1);
    const movedBy = (change) => {
      const moved = transform === "log" ? value * 10 ** change : value + change;
      const valueOf = (other, [kind, own]) =>
        other === name ? moved : kind === "tied" && name === parent ? (own * moved) / value : own;
      return Object.fromEntries(
        Object.entries(parameters).map(([other, row]) => [other, row.with(1, valueOf(other, row))]),
      );
    };
    const [up, down] = [await valuesAt(movedBy(step)), await valuesAt(movedBy(-step))];
    const expected = up.map((high, row) => (high - down[row]) / (2 * step));
    const largest = Math.max(...expected.map(Math.abs));
    const isNear = (slope, row) => Math.abs(column[row] - slope) <= 1e-5 * Math.abs(slope) + 1e-7 * largest + 1e-9;
    t.true(largest > 0 && expected.every(isNear), `${name}: ${column}, but differences give ${expected}`);
  }
}

const block = (name, ...lines) =>
  `BEGIN ${name}\n${lines.map((line) => `${line}\n`).join("")}END ${name.split(" ")[0]}\n`;

/** Two rows of three cells, with a fixed head, in two stress periods. It lacks k.txt, wells.txt and rain.ts. */
export const SMALL_SIMULATION = {
  "mfsim.nam":
    block("TIMING", "TDIS6 m.tdis") +
    block("MODELS", "GWF6 m.nam m") +
    block("EXCHANGES") +
    block("SOLUTIONGROUP 1", "IMS6 m.ims m"),
  "m.tdis": block("DIMENSIONS", "NPER 2") + block("PERIODDATA", "2 1 1", "4 2 1"),
  "m.ims": block("NONLINEAR", "OUTER_DVCLOSE 1e-12"),
  "m.nam": block(
    "PACKAGES",
    ...["DIS", "IC", "NPF", "STO", "CHD", "WEL", "RCH", "OBS"].map((type) => `${type}6 m.${type.toLowerCase()}`),
  ),
  "m.dis":
    block("DIMENSIONS", "NLAY 1", "NROW 2", "NCOL 3") +
    block("GRIDDATA", "DELR", "CONSTANT 10", "DELC", "CONSTANT 20", "TOP", "CONSTANT 20", "BOTM", "CONSTANT 0"),
  "m.ic": block("GRIDDATA", "STRT", "CONSTANT 12"),
  "m.npf": block("GRIDDATA", "ICELLTYPE", "CONSTANT 1", "K", "OPEN/CLOSE k.txt"),
  "m.sto":
    block("GRIDDATA", "ICONVERT", "CONSTANT 1", "SS", "CONSTANT 1e-4", "SY", "CONSTANT 0.2") +
    block("PERIOD 1", "TRANSIENT"),
  "m.chd": block("DIMENSIONS", "MAXBOUND 1") + block("PERIOD 1", "1 1 1 12"),
  "m.wel":
    block("OPTIONS", "AUXILIARY share", "AUXMULTNAME share") +
    block("DIMENSIONS", "MAXBOUND 3") +
    block("PERIOD 1", "OPEN/CLOSE wells.txt"),
  "m.rch": block("OPTIONS", "TS6 FILEIN rain.ts") + block("DIMENSIONS", "MAXBOUND 1") + block("PERIOD 1", "1 2 1 rain"),
  "m.obs": block("CONTINUOUS FILEOUT heads.csv", "a HEAD 1 1 3", "b HEAD 1 2 1"),
  "heads.ins": "pif @\nl2 @,@ !a1! @,@ !b1!\nl2 !time! @,@ !a3! @,@ !b3!\n",
};

export const OBSERVED = { observations: ["a1", "b1", "time", "a3", "b3"], instructions: ["heads.ins heads.csv"] };

export const rainSeries = (...values) =>
  block("ATTRIBUTES", "NAME rain", "METHOD linear") +
  block("TIMESERIES", ...values.map((value, n) => `${3 * n} ${value}`));
