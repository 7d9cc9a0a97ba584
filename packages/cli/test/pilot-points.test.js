import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { FlowSystem, solveFlow } from "@adj/flow";
import { openSource, readSens } from "@adj/formats";
import { readSimulation } from "@adj/modflow2005";
import { pilotPointParameters } from "@adj/pest";
import test from "ava";
import { pilotPointChoices } from "../dist/pilot-point-flags.js";
import { shellWith } from "./_shell.js";

const [ROWS, COLUMNS] = [4, 5];
const POSITIONS = [...Array(ROWS * COLUMNS).keys()];
const PLACES = [
  [0.5, 0.2],
  [3.7, 0.4],
  [2.1, 3.3],
];
const VALUES = [3, 12, 0.8];
const OBSERVED_CELLS = [3, 13, 29];
const BACKGROUND = POSITIONS.map((position) => 1.5 + Math.sin(position));

/** Inverse-distance weights that leave a tenth to the mean. The last cell is not interpolated. */
function weightsAt(position) {
  const near = PLACES.map(([x, y]) => 1 / Math.hypot(x - (position % COLUMNS), y - Math.floor(position / COLUMNS)));
  return near.map((weight) => (0.9 * weight) / (near[0] + near[1] + near[2]));
}
const MEAN_SHARE = 0.07;

function field(values, logarithmic) {
  return POSITIONS.map((position) => {
    if (position === POSITIONS.length - 1) return 2;
    const sum = weightsAt(position).reduce(
      (total, weight, n) => total + weight * (logarithmic ? Math.log10(values[n]) : values[n]),
      MEAN_SHARE,
    );
    return logarithmic ? 10 ** sum : sum;
  });
}

/** Lines wrap, as Fortran's list-directed output does. */
function factorsFile(logarithmic) {
  const lines = POSITIONS.slice(0, -1).map((position) => {
    const pairs = weightsAt(position).map((weight, n) => `${n + 1} ${weight}`);
    return `${position + 1} ${Number(logarithmic)} 3 ${MEAN_SHARE} ${pairs[0]} ${pairs[1]}\n ${pairs[2]}`;
  });
  return ["points.dat", "zones.dat", `${COLUMNS} ${ROWS}`, 3, "PP0", "PP1", "PP2", ...lines, ""].join("\n");
}

const internal = (values) =>
  `INTERNAL 1 (FREE) 0\n${values.map((value, n) => value + ((n + 1) % COLUMNS ? " " : "\n")).join("")}`;

/** A water table over a confined layer. With a `type`, conductivity is a parameter and the arrays are multipliers. */
function modelFiles({ upper = BACKGROUND, lower = BACKGROUND, type, adj }) {
  const ibound = POSITIONS.map((position) => (position === 7 ? 0 : position % COLUMNS ? 1 : -1));
  const options = "1 0\n0 0\n1 1\n0 0\n0 0\n";
  return {
    "m.nam": `LIST 7 m.lst\nDIS 11 m.dis\nBAS6 12 m.bas\nLPF 13 m.lpf\nRCH 14 m.rch\nMULT 15 m.mlt\nPCG 16 m.pcg\n${adj ? "ADJ 17 m.adj\n" : ""}`,
    "m.dis": `2 ${ROWS} ${COLUMNS} 1 4 2\n0 0\nCONSTANT 100\nCONSTANT 80\nCONSTANT 40\nCONSTANT 0\nCONSTANT -10\n1 1 1 SS\n`,
    "m.bas": `FREE\n${internal(ibound)}CONSTANT 1\n-999\nCONSTANT 10\nCONSTANT 10\n`,
    "m.lpf": type
      ? `0 -888 1\n${options}K ${type} 2.5 2\n1 UPPER ALL\n2 LOWER ALL\n0\nCONSTANT 0.1\n0\nCONSTANT 0.1\n`
      : `0 -888 0\n${options}${internal(upper)}CONSTANT 0.1\n${internal(lower)}CONSTANT 0.1\n`,
    "m.mlt": `2\nUPPER\n${internal(upper)}LOWER\n${internal(lower)}`,
    "m.rch": "3 0\n1\nCONSTANT 0.003\n",
    "m.pcg": "200 200 1\n1e-13 1e-13 1 0 0 0 1\n",
    ...(adj && { "m.adj": adj }),
  };
}

function workspace(t) {
  const write = (files) => Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  const address = (cell) => [Math.floor(cell / 20) + 1, Math.floor((cell % 20) / COLUMNS) + 1, (cell % COLUMNS) + 1];
  const { folder, run } = shellWith(t, {
    "obs.csv": ["name,layer,row,column,time", ...OBSERVED_CELLS.map((cell) => `h${cell},${address(cell)},1`)].join(
      "\n",
    ),
    "points.dat": VALUES.map((value, n) => `pp${n} ${PLACES[n].join(" ")} 1 ${value}\n`)
      .reverse()
      .join(""),
    "log.fac": factorsFile(true),
    "plain.fac": factorsFile(false),
  });
  function load(model) {
    write(modelFiles(model));
    return readSimulation(join(folder, "m.nam"), () => {}).simulation;
  }
  function heads(model) {
    const { grid, model: flow } = load(model);
    const [{ state }] = [...solveFlow(new FlowSystem(flow, { threads: 1 }))];
    return OBSERVED_CELLS.map((cell) => state.heads[grid.cellOfNode.indexOf(cell)]);
  }
  return { folder, run, write, load, heads };
}

/** `modelOf` takes the values of all points, set after set. */
const matchesDifferences = test.macro(async (t, flags, modelOf, names = ["PP0", "PP1", "PP2"]) => {
  const { folder, run, load, heads } = workspace(t);
  const values = names.map((_, n) => VALUES[n % 3]);
  load(modelOf(values));
  const { status, stderr } = await run(
    `adj run m.nam --obs obs.csv --threads 1 -o r.sens --pilot-points points.dat ${flags}`,
  );
  t.is(status, 0, stderr);
  const { header, rows } = await readSens(await openSource(join(folder, "r.sens")));
  const jacobian = [];
  for await (const { lumped } of rows) jacobian.push(lumped.slice(-names.length));
  t.deepEqual(
    header.lumped.slice(-names.length).map(({ name }) => name),
    names,
  );

  values.forEach((value, point) => {
    const [up, down] = [1e-4, -1e-4].map((step) => heads(modelOf(values.with(point, value + step))));
    jacobian.forEach((row, n) => {
      const difference = (up[n] - down[n]) / 2e-4;
      t.true(Math.abs(row[point] / difference - 1) < 1e-6, `${names[point]}: ${row[point]} against ${difference}`);
    });
  });
});

test(
  "logarithmic points in one layer of an input",
  matchesDifferences,
  "--factors log.fac --pilot-array hk:1",
  (values) => ({
    upper: field(values, true),
  }),
);

test(
  "plain points in a parameter's multiplier arrays",
  matchesDifferences,
  "--factors plain.fac --pilot-array K",
  (values) => ({
    type: "HK",
    upper: field(values, false),
    lower: field(values, false),
  }),
);

test(
  "points of an array that holds logarithms",
  matchesDifferences,
  "--factors plain.fac --pilot-array K:2",
  (values) => ({
    type: "YHK",
    adj: "1 0\n0 2 0 0\n0\n0\n1 0\nK 1\n",
    lower: field(values, false),
  }),
);

test(
  "two sets of points that multiply the layers' arrays",
  matchesDifferences,
  "--pilot-multiplier --factors log.fac --pilot-array hk:1 --pilot-prefix a --pilot-points points.dat --pilot-array hk:2 --pilot-prefix b",
  (values) => {
    const [upper, lower] = [values, values.slice(3)].map((set) =>
      field(set, true).map((factor, n) => factor * BACKGROUND[n]),
    );
    return { upper, lower };
  },
  ["aPP0", "aPP1", "aPP2", "bPP0", "bPP1", "bPP2"],
);

test("points that do not fit the model are refused", (t) => {
  const { folder, write, load } = workspace(t);
  const upper = field(VALUES, true);
  const simulation = load({ upper, lower: upper.with(6, upper[6] * 1.001) });
  write({
    "short.dat": "pp0 0 0 1 1\n",
    "zero.dat": "pp0 0 0 1 0\npp1 0 0 1 1\npp2 0 0 1 1\n",
    "wide.fac": factorsFile(true).replace("5 4", "4 5"),
  });
  const refuses = (message, arrays, points = ["points.dat"], factors = "log.fac") => {
    const flags = {
      "pilot-array": arrays,
      "pilot-points": points.map((name) => join(folder, name)),
      factors: [join(folder, factors)],
    };
    t.throws(() => pilotPointParameters(pilotPointChoices(flags), simulation), { name: "InputError", message });
  };
  refuses(/do not reproduce hk in 1 of 37 cells.*layer 2, row 2, column 2/, ["hk"]);
  refuses(/layers 1 to 2/, ["hk:3"]);
  refuses(/once for each/, []);
  refuses(/--pilot-prefix/, ["hk:1", "hk:1"], ["points.dat", "points.dat"]);
  refuses(/line 4: there are 3 points, but .* has 1/, ["hk:1"], ["short.dat"]);
  refuses(/PP0 is 0, but .* logarithm/, ["hk:1"], ["zero.dat"]);
  refuses(/line 3: the factors are for 5 rows and 4 columns/, ["hk:1"], undefined, "wide.fac");
  t.deepEqual(pilotPointParameters({}, simulation), { parameters: [], inputPaths: [] });
});
