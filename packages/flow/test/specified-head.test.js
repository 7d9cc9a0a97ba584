import { FlowEquations, inputValues, NodeStatus, withInput } from "@adj/flow";
import test from "ava";
import { centralDifference } from "./_compare.js";
import { gridModel, inputNames, steady, table, transient } from "./_grid-model.js";
import { assertDerivatives, changed, STEP } from "./_terms.js";

const specified = (nodes, startHead, endHead) => table("specified-head", nodes, { startHead, endHead });

/** Nodes 0 and 1 are fixed from the start, and node 4 never is. */
const MODEL = gridModel({
  columnWidths: [1, 1, 1, 1, 1],
  top: 1,
  bottom: 0,
  fixed: [0, 1],
  inputs: { initialHead: [5, 6, 7, 8, 9], conductivity: 1 },
  tables: [
    specified([2, 3, 3, -1], [10, 20, 1, 99], [14, 28, 5, 99]),
    specified([3], 100, 200),
    specified([1, 2], [30, 40], [32, 44]),
  ],
  periods: [steady([]), transient([0, 1], 4, 2, 3), steady([]), transient([2], 2, 2), { ...steady([0]), length: 0 }],
});

/** The equations at the start of each step, with the heads of fixed nodes and 0 for the others. */
function* steps(model) {
  const equations = new FlowEquations(model);
  let state = equations.initialState();
  for (const step of equations.steps) {
    state = equations.startOfStep(step, state);
    equations.evaluate(state);
    const { heads, status } = state;
    yield { equations, heads: Array.from(heads, (head, node) => (status[node] === NodeStatus.Fixed ? head : 0)) };
  }
}

const fixedHeads = (model) => Array.from(steps(model), ({ heads }) => heads);

test("specified heads ramp, add up, outlast their period, and give way to a later listing", (t) => {
  t.deepEqual(fixedHeads(MODEL), [
    [5, 6, 0, 0, 0],
    [5, 6, 11, 22 + 2 + 125, 0],
    [5, 6, 14, 233, 0],
    [5, 6, 14, 233, 0],
    [5, 31, 42, 233, 0],
    [5, 32, 44, 233, 0],
    [5, 32, 14, 33, 0],
  ]);
});

for (const name of inputNames(MODEL).filter(({ input }) => input.endsWith("Head"))) {
  test(`derivatives of fixed heads in every step, to ${name.input} of table ${name.table ?? "none"}`, (t) => {
    const given = inputValues(MODEL, name);
    const actual = Array.from(given, () => []);
    for (const { equations, heads } of steps(MODEL)) {
      const ofStep = actual.map(() => heads.map(() => 0));
      const isUsed = name.table === undefined || equations.tablesInUse().has(name.table);
      for (const { term, values, entries } of isUsed ? equations.partials(name) : []) {
        if (term.actsOn !== NodeStatus.Fixed) continue;
        term.nodes.forEach((node, n) => node >= 0 && (ofStep[entries?.[n] ?? n][node] += values[n]));
      }
      ofStep.forEach((derivatives, entry) => actual[entry].push(...derivatives));
    }
    const headsAt = (entry, change) => fixedHeads(withInput(MODEL, name, changed(given, entry, change))).flat();
    const expected = actual.map((_, entry) => centralDifference((change) => headsAt(entry, change), STEP));
    assertDerivatives(t, actual, expected);
  });
}
