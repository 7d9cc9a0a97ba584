import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { jacobian, load } from "adj";

/** Both families' models have 2 layers of 3 by 4 cells, from 30 down to 15 and 0, held at 25 on the left by a boundary. */
const K = "4 5 6 3\n2 7 4 5\n6 3 5 4";
const EDGE = [1, 2].flatMap((layer) => [1, 2, 3].map((row) => `${layer} ${row} 1 25 200`)).join("\n");

const FLOW_FILES = {
  LPF: `0 -888 0\n1 0\n0 0\n0.7 1.4\n0 0\n0 0\n${["CONSTANT 0.1\n", ""].map((sy) => `INTERNAL 1 (FREE) 0\n${K}\nCONSTANT 0.5\nCONSTANT 1e-4\n${sy}`).join("")}`,
  BCF6: `0 -888 0 0 0 0\n1 0\nINTERNAL 1 (FREE) 0\n0.7 1.4\nCONSTANT 0.1\nINTERNAL 1 (FREE) 0\n${K}\nCONSTANT 0.03\nCONSTANT 1e-3\nINTERNAL 15 (FREE) 0\n${K}\n`,
};

/** A steady period, then two of two steps each. `packages` are by file type, and `data` by unit. */
export function olderModel(packages, { flow = "LPF", data = {} } = {}) {
  const all = {
    DIS: "2 3 4 3 4 2\n0 0\nCONSTANT 40\nCONSTANT 60\nCONSTANT 30\nCONSTANT 15\nCONSTANT 0\n1 1 1 SS\n4 2 1 TR\n6 2 2 TR\n",
    BAS6: "FREE\nCONSTANT 1\nCONSTANT 1\n-999\nCONSTANT 25\nCONSTANT 25\n",
    [flow]: FLOW_FILES[flow],
    GHB: `6 0\n6\n${EDGE}\n-1\n-1\n`,
    PCG: "500 100 1\n1e-11 1e-8 1 0 999 3 1\n",
    ...packages,
  };
  const entries = [
    ...Object.entries(all).map(([type, text], n) => [type, 11 + n, `m.${type.toLowerCase()}`, text]),
    ...Object.entries(data).map(([unit, text]) => ["DATA", unit, `${unit}.txt`, text]),
  ];
  return {
    "m.nam": `LIST 7 m.lst\n${entries.map((entry) => `${entry.slice(0, 3).join(" ")}\n`).join("")}`,
    ...Object.fromEntries(entries.filter((entry) => entry[3]).map((entry) => entry.slice(2))),
  };
}

export const blocks = (named) =>
  Object.entries(named)
    .map(([name, text]) => `BEGIN ${name}\n${text}\nEND ${name.split(" ")[0]}\n`)
    .join("");

/** The same in MODFLOW 6. `packages` are by type and name, as `MAW W`. */
export function newerModel(packages, { options = "", npf = "" } = {}) {
  const all = {
    DIS: blocks({
      DIMENSIONS: "NLAY 2\nNROW 3\nNCOL 4",
      GRIDDATA: "DELR\nCONSTANT 40\nDELC\nCONSTANT 60\nTOP\nCONSTANT 30\nBOTM LAYERED\nCONSTANT 15\nCONSTANT 0",
    }),
    IC: blocks({ GRIDDATA: "STRT\nCONSTANT 25" }),
    NPF: blocks({
      OPTIONS: npf,
      GRIDDATA: `ICELLTYPE LAYERED\nCONSTANT 1\nCONSTANT 0\nK\nINTERNAL\n${K} ${K}\nK22\nCONSTANT 3\nK33\nCONSTANT 0.5`,
    }),
    STO: blocks({
      GRIDDATA: "ICONVERT LAYERED\nCONSTANT 1\nCONSTANT 0\nSS\nCONSTANT 1e-4\nSY\nCONSTANT 0.1",
      "PERIOD 1": "STEADY-STATE",
      "PERIOD 2": "TRANSIENT",
    }),
    "GHB EDGE": blocks({ OPTIONS: "MOVER", DIMENSIONS: "MAXBOUND 6", "PERIOD 1": EDGE }),
    ...packages,
  };
  const entries = Object.entries(all).map(([key, text]) => [...key.split(" "), undefined].slice(0, 2).concat(text));
  const fileOf = (type, name) => `${name ?? "m"}.${type}`.toLowerCase();
  return {
    "mfsim.nam": blocks({
      TIMING: "TDIS6 m.tdis",
      MODELS: "GWF6 m.nam m",
      EXCHANGES: "",
      "SOLUTIONGROUP 1": "IMS6 m.ims m",
    }),
    "m.tdis": blocks({ DIMENSIONS: "NPER 3", PERIODDATA: "1 1 1\n4 2 1\n6 2 2" }),
    "m.ims": blocks({
      NONLINEAR: "OUTER_DVCLOSE 1e-10\nOUTER_MAXIMUM 900",
      LINEAR: "INNER_DVCLOSE 1e-12\nINNER_RCLOSE 1e-9\nLINEAR_ACCELERATION BICGSTAB",
    }),
    "m.nam": blocks({
      OPTIONS: options,
      PACKAGES: entries.map(([type, name]) => `${type}6 ${fileOf(type, name)} ${name ?? ""}`).join("\n"),
    }),
    ...Object.fromEntries(entries.map(([type, name, text]) => [fileOf(type, name), text])),
  };
}

/** The ends of the five steps. */
export const TIMES = [1, 3, 5, 7, 11];

/** Observes, in every step, a head and each of `observed`, given as `type id`. */
export async function loadWith(t, files, observed = []) {
  const folder = mkdtempSync(join(tmpdir(), "adj-test-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const places = ["head,2,2,3,", ...observed.map((row) => row.replace(" ", ",,,,"))];
  const rows = places.flatMap((place, n) => TIMES.map((time) => `O${n}_${time},${place},${time}`));
  const all = { ...files, "o.csv": ["name,type,layer,row,column,id,time", ...rows].join("\n") };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
  const warnings = [];
  const model = await load(join(folder, "mfsim.nam" in files ? "mfsim.nam" : "m.nam"), {
    warn: (text) => warnings.push(text),
  });
  return { model: await model.withObservations(join(folder, "o.csv")), warnings, folder };
}

const OPTIONS = { threads: 1 };

const simulatedOf = ({ observations }) => observations.map(({ simulated }) => simulated);

/** The values of the head and of each observed quantity, step by step. */
export async function series(model) {
  const values = simulatedOf(await jacobian(model, { ...OPTIONS, wrt: ["ghb-head"] }));
  return Array.from({ length: values.length / TIMES.length }, (_, n) =>
    values.slice(n * TIMES.length, (n + 1) * TIMES.length),
  );
}

export function assertNear(t, found, expected, tolerance = 1e-7) {
  t.is(found.length, expected.length);
  expected.forEach((value, n) =>
    t.true(Math.abs(found[n] - value) <= tolerance * (1 + Math.abs(value)), `${found} is not ${expected}`),
  );
}

/** Holds the adjoint and the tangent method to central differences of whole runs. Every input must matter. */
export async function assertDerivatives(t, model, wrt) {
  const results = [
    await jacobian(model, { ...OPTIONS, wrt }),
    await jacobian(model, { ...OPTIONS, wrt, method: "tangent" }),
  ];
  for (const [column, name] of wrt.entries()) {
    const at = async (factor) => (await series(model.withFactors({ [name]: factor }))).flat();
    const [above, below] = [await at(1 + 1e-5), await at(1 - 1e-5)];
    const differences = above.map((value, row) => (value - below[row]) / 2e-5);
    t.true(
      differences.some((value) => Math.abs(value) > 1e-4),
      `${name} has no effect`,
    );
    for (const { values } of results)
      assertNear(
        t,
        values.map((row) => row[column]),
        differences,
        2e-5,
      );
  }
}
