import test from "ava";
import { openWorkspace, prepare } from "./solving.js";
import { compress, denseSolve, diffusion, relativeError, rightSides, seeded } from "./systems.js";

/** A grid's matrix with more unknowns. `extend` gets `add`, and `unknown`, which makes one near a cell. */
function extended(shape, extend) {
  const { pattern, values, coordinates } = diffusion(shape);
  const { rowStart, columnIndex } = pattern;
  const rows = Array.from({ length: pattern.rows }, (_, row) => {
    const entries = [...columnIndex.subarray(rowStart[row], rowStart[row + 1])];
    return new Map(entries.map((column, n) => [column, values[rowStart[row] + n]]));
  });
  const axes = coordinates.map((axis) => [...axis]);
  const scales = [];
  const add = (row, column, value) => {
    rows[row].set(column, (rows[row].get(column) ?? 0) + value);
    rows[column].set(row, rows[column].get(row) ?? 0);
  };
  const unknown = (cell, scale = 1) => {
    for (const axis of axes) axis.push(axis[cell]);
    scales.push(scale);
    return rows.push(new Map([[rows.length, 0]])) - 1;
  };
  const join = (a, b, conductance) =>
    [a, b].forEach((row) => [a, b].forEach((column) => add(row, column, row === column ? conductance : -conductance)));
  extend({ add, unknown, join });
  return {
    ...compress(rows),
    coordinates: axes.map((axis) => Float64Array.from(axis)),
    extraScales: Float64Array.from(scales),
  };
}

const withLake = ([layers, rows, columns]) =>
  extended([layers, rows, columns], ({ unknown, join }) => {
    const lake = unknown(0);
    for (let cell = 0; cell < rows * columns; cell++) if (cell % columns > columns / 3) join(lake, cell, 0.1);
  });

/** Each reach has a stage, and an outflow in units `rate` times as large. `slope` is that of its rating curve. */
const withStream = (shape, rate, slope) =>
  extended(shape, ({ add, unknown, join }) => {
    let upstream;
    for (let cell = shape[2]; cell < 2 * shape[2]; cell++) {
      const [outflow, stage] = [unknown(cell, rate), unknown(cell)];
      join(stage, cell, 3);
      add(stage, outflow, 1 / rate);
      if (upstream) add(stage, upstream, -1 / rate);
      add(outflow, outflow, 1 / rate);
      add(outflow, stage, -slope(cell));
      upstream = outflow;
    }
  });

test("a lake with thousands of connections adds little to the factor, with coordinates or without", (t) => {
  const workspace = openWorkspace(t);
  const shape = [2, 60, 60];
  const [plain, lake] = [diffusion(shape), withLake(shape)];
  for (const options of [{}, { coordinates: undefined }]) {
    const [without, within] = [plain, lake].map((system) => {
      const { solve, statistics } = prepare(workspace, system, { method: "direct", ...options });
      solve(rightSides(system.pattern.rows, 1));
      return statistics.factorEntries;
    });
    t.true(within < 1.1 * without, `${within} entries, against ${without}`);
  }
});

/** `inUnits` is the same system with extra unknowns whose scales are 1. */
function agreesWithElimination(t, system, method, inUnits = system) {
  const { solve, statistics } = prepare(openWorkspace(t), system, { method, extraScales: system.extraScales });
  const cells = system.pattern.rows - system.extraScales.length;
  const unscaled = (vector) => vector.map((value, row) => value / (system.extraScales[row - cells] ?? 1));
  const rights = rightSides(system.pattern.rows, 2);
  for (const transpose of [false, true]) {
    const expected = denseSolve(inUnits, rights, transpose);
    const solutions = transpose ? solve(rights.map(unscaled), { transpose }) : solve(rights).map(unscaled);
    solutions.forEach((solution, n) => t.true(relativeError(solution, expected[n]) < 1e-8, method));
  }
  return statistics;
}

test("streams in any units, and lakes, are solved as accurately as heads, by multigrid too", (t) => {
  const shape = [2, 8, 14];
  const stream = (rate) => withStream(shape, rate, (cell) => 10 ** ((cell % 7) - 2));
  for (const [system, inUnits] of [[withLake(shape)], ...[1e-9, 1, 1e9].map((rate) => [stream(rate), stream(1)])]) {
    agreesWithElimination(t, system, "direct", inUnits);
    t.is(agreesWithElimination(t, system, "multigrid", inUnits).method, "multigrid");
  }
});

test("pairs of equations whose own unknowns all but drop out are solved without row exchanges", (t) => {
  for (const pivot of [0, 1e-18, 1e-14, 1e-12, 1e-6]) {
    const random = seeded(3);
    const system = extended([1, 9, 9], ({ add, unknown }) => {
      for (let cell = 0; cell < 81; cell += 2) {
        const [first, second] = [unknown(cell), unknown(cell)];
        for (const [own, other] of [
          [first, second],
          [second, first],
        ]) {
          add(own, own, pivot * (1 + random()));
          add(own, other, 1 + random());
          add(own, cell, -random());
          add(cell, own, -0.1 * random());
        }
      }
    });
    for (const method of ["direct", "multigrid"]) agreesWithElimination(t, system, method);
  }
});

test("a wide stencil with couplings of either sign is solved by both methods", (t) => {
  const columns = 14;
  const system = extended([1, columns, columns], ({ join, unknown, add }) => {
    for (let cell = 0; cell < columns * (columns - 1); cell++) {
      if (cell % columns === columns - 1) continue;
      join(cell, cell + columns + 1, 0.6);
      join(cell + 1, cell + columns, -0.6);
    }
    const port = unknown(0);
    add(port, port, 1);
    add(port, 5, -1);
  });
  for (const method of ["direct", "multigrid"]) agreesWithElimination(t, system, method);
});
