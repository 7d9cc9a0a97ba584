import test from "ava";
import { ComputationError } from "@adj/base";
import { CONVERTIBLE, gridModel, range, steady, table, transient, uniform, UPSTREAM } from "./_grid-model.js";
import { largestDifference, solve } from "./_solving.js";

const [ROWS, COLUMNS, STACKS] = [4, 5, 20];
const FAMILIES = {
  "confined LPF": { units: [{}, {}] },
  "convertible LPF": { units: [CONVERTIBLE, CONVERTIBLE], dries: true },
  BCF: { units: [{ thickness: "unconfined" }, { thickness: "one" }], dries: true, leakance: 0.02 },
  UPW: { units: [UPSTREAM, UPSTREAM], smoothing: 1e-5 },
};
/** Beyond this, a conductance changes no head by 1e-6. */
const TAME = 1e9;

/** Two thick layers in which nothing dries, so that the solution is unique. Rates are per day, times `unit`. */
function model(seed, { units, dries, leakance, smoothing }, { unit = 1, most = Infinity, isWild = false }) {
  const draw = uniform(seed);
  const pick = (...values) => values[Math.floor(draw(0, values.length))];
  const extreme = () => unit * Math.min(most, 10 ** draw(-10, 14));
  const between = (low, high) => () => draw(low, high);
  const lens = pick([], [], [27], [27, 28], [7, 8, 12]);
  const lensConductivity = Math.min(most / 10, 10 ** draw(-2, 12));
  const wildShare = pick(0.05, 0.3, 1);
  const starts = range(2 * STACKS).map(() => [draw(0, 1), pick(1e30, -1e30, 1e15, -1e8, 1e5, 999, -999)]);
  const fixed = pick([0, 5], []);
  const start = (node) => {
    const [chance, head] = starts[node];
    return !isWild || chance > wildShare || fixed.includes(node) ? 20 : dries ? Math.abs(head) : head;
  };
  const tables = [
    table("recharge", range(STACKS), { rate: unit * draw(1e-4, 1e-3) }, { highestWet: false }),
    table("well", [33], { rate: unit * draw(-200, 0) }),
    table("general-head", [15, 24, 39], { head: between(18, 22), conductance: (n) => (n ? extreme() : 30 * unit) }),
    table("drain", [2, 17], { elevation: between(15, 23), conductance: extreme }),
    table("river", [4, 10], { stage: between(19, 22), bottom: between(16, 19), conductance: extreme }),
  ];
  return gridModel({
    columnWidths: range(COLUMNS).fill(100),
    rowWidths: range(ROWS).fill(80),
    units,
    top: (node) => (node < STACKS ? 30 : 0),
    bottom: (node) => (node < STACKS ? 0 : -20),
    fixed,
    inputs: {
      initialHead: start,
      conductivity: (node) => unit * (lens.includes(node) ? lensConductivity : draw(3, 30)),
      ...(leakance ? { leakance: unit * leakance } : { verticalConductivity: unit * 0.5 }),
      storage: 1e-5,
      specificYield: 0.1,
    },
    smoothing,
    solver: {},
    tables,
    periods: [steady(range(5)), transient(range(4, 1), 30 / unit, 1)],
  });
}

const SEEDS = 20;

for (const [name, family] of Object.entries(FAMILIES)) {
  test(`${name} from wild heads, with any conductances and units, reaches its tame twin's heads or says why not`, (t) => {
    let solved = 0;
    for (const seed of range(SEEDS, 1)) {
      const twin = solve(model(seed, family, { most: TAME })).steps;
      for (const unit of [1, 1 / 86_400]) {
        try {
          const { steps } = solve(model(seed, family, { unit, isWild: true }));
          steps.forEach(({ state }, step) =>
            t.true(largestDifference(state.heads, twin[step].state.heads) < 1e-5, `seed ${seed}, unit ${unit}`),
          );
          solved++;
        } catch (error) {
          if (!(error instanceof ComputationError)) throw error;
          t.regex(error.message, /^In stress period \d, time step 1, .*node \d+/);
        }
      }
    }
    t.true(solved >= 0.8 * 2 * SEEDS, `only ${solved} runs ended in heads`);
  });
}

/** Three cells in a row, with a conductance of 10 between them. */
const row = (tables, rest) =>
  gridModel({
    columnWidths: [1, 1, 1],
    top: 10,
    bottom: 0,
    inputs: { conductivity: 1, initialHead: 20 },
    tables,
    periods: [steady([...tables.keys()])],
    solver: {},
    ...rest,
  });

test("a budget that cannot close is an error, and one that rounding blurs gets a warning", (t) => {
  const behind = (conductance) =>
    row([table("general-head", [0], { head: 15, conductance }), table("well", [2], { rate: -1 })]);
  t.throws(() => solve(behind(1e18)), { message: /water budget is off by 200 percent.* boundary is in node 1/ });
  t.regex(solve(behind(1e11)).warnings.join(), /water budget is off by 0\.0\d+ percent/);
  t.deepEqual(solve(behind(1e6)).warnings, []);
});

test("water that stands still has no budget to close", (t) => {
  const { heads, warnings } = solve(row([table("general-head", [0, 2], { head: 1500.1, conductance: [7e5, 0.3] })]));
  t.true(largestDifference(heads, [1500.1, 1500.1, 1500.1]) < 1e-9);
  t.deepEqual(warnings, []);
});

test("a unit of length that makes every head tiny does not loosen the solve", (t) => {
  const headsIn = (length) =>
    solve(
      row([table("well", [2], { rate: -3 * length ** 3 })], {
        units: [CONVERTIBLE],
        columnWidths: [length, length, length],
        rowWidths: [length],
        top: 10 * length,
        fixed: [0],
        inputs: { conductivity: length, initialHead: 6 * length },
      }),
    ).heads.map((head) => head / length);
  t.true(largestDifference(headsIn(1e-10), headsIn(1)) < 1e-8);
});

test("a mark for a starting head is warned of where storage makes it count", (t) => {
  const inputs = { conductivity: 1, storage: 1e-4, initialHead: [5, 1e30, 5] };
  const { warnings } = solve(row([], { fixed: [0], inputs, periods: [transient([], 1, 1)] }));
  t.regex(warnings.join(), /starting heads such as 1e\+30 count as real ones in storage.*node 2/);
});
