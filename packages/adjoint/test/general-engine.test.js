// A made-up pond uses all that a law can: unknowns and a port of its own, an inner root, and the step before.
import test from "ava";
import { tangentSensitivities, TargetSet, withParameterValue } from "@adj/adjoint";
import { addFeature, findRoot, Law, NodeStatus, Real, Role } from "@adj/flow";
import { LAWS } from "../../flow/dist/terms/laws.js";
import { sampleModel } from "../../flow/test/_terms.js";
import { adjointRows, columnsOf, headAt, inputParameters, solve, target } from "./_solving.js";

class Pond extends Law {
  constructor(model, table, index) {
    const { stage, inlet } = model.features[table.feature].unknowns;
    super(model, index, table.nodes.length + 1, {
      leakage: { into: table.nodes, from: table.nodes.map(() => stage) },
      balance: { into: Int32Array.of(stage) },
      spill: { into: Int32Array.of(inlet), from: Int32Array.of(stage) },
    });
    Object.assign(this, { stage, inlet, cells: table.nodes });
  }

  links(link) {
    for (const unknown of [...this.cells, this.inlet]) link(this.stage, unknown);
  }

  record(element, at) {
    const { cells, stage, inlet } = this;
    if (element < cells.length) {
      const drop = at
        .unknown(stage)
        .plus(at.previous(stage))
        .minus(at.unknown(cells[element]))
        .minus(at.previous(cells[element]));
      return at.set(
        "leakage",
        element,
        drop.times(at.input("leakance", element)).times(at.nodeInput("conductivity", cells[element])),
      );
    }
    const miss = (spill) =>
      spill
        .pow(3)
        .plus(spill)
        .minus(at.unknown(stage).times(at.input("weir", 0)));
    at.set(
      "spill",
      0,
      at.root(
        miss,
        findRoot((x) => miss(Real.of(x)).value, -1e3, 1e3),
      ),
    );
    at.set("balance", 0, at.previous(stage).minus(at.unknown(stage)).times(3).plus(at.unknown(inlet).times(0.4)));
  }
}
LAWS.pond = Pond;

function pondModel() {
  const features = [];
  addFeature(features, 18, { kind: "pond", type: "pond", name: "POND" }, [1], {
    stage: { role: Role.Level, initial: [41] },
    inlet: { role: Role.Port },
  });
  const table = (kind, nodes, inputs, rest) => ({
    kind,
    nodes: Int32Array.from(nodes),
    inputs: Object.fromEntries(Object.entries(inputs).map(([name, values]) => [name, Float64Array.from(values)])),
    ...rest,
  });
  const held = (nodes, heads) =>
    table("specified-head", nodes, { startHead: heads, endHead: heads }, { releases: true });
  const period = (steady, steps, tables, stepTables) => ({
    length: 4,
    steps,
    stepMultiplier: 1,
    steady,
    tables,
    stepTables,
  });
  const tables = [
    table("pond", [1, 4, 2], { leakance: [0.3, 0.2, 0.4], weir: [2] }, { feature: 0 }),
    held([2, 17], [39, 35]),
    held([17], [36]),
    held([17], [37]),
    table("property", [4, 9], { conductivity: [20, 0.5] }),
  ];
  const periods = [period(false, 1, [0, 1]), period(true, 1, [0, 1]), period(false, 2, [0], [[2], [3, 4]])];
  return { ...sampleModel({ tables, periods }), features };
}

test("laws, ports, step tables, released heads and changing properties have exact derivatives", (t) => {
  const model = pondModel();
  const flowAt = (step, entry, group) => target({ stressFlows: [{ step, table: 0, entry, group, weight: 1 }] });
  const targets = [
    headAt(2, 3),
    headAt(18, 1),
    headAt(19, 3),
    flowAt(0, 1),
    flowAt(1, 2),
    flowAt(3, 1),
    flowAt(2, 0, "spill"),
  ];
  const parameters = inputParameters(model);
  for (const { parts } of parameters) for (const part of parts) part.cells = part.entries;
  const set = new TargetSet(targets, solve(model));
  t.deepEqual(
    [1, 2].map((step) => set.solution.readState(step).status[2]),
    [NodeStatus.Fixed, NodeStatus.Variable],
  );
  const { rows } = adjointRows(set, columnsOf(parameters));
  const selected = parameters.map((parameter) => ({ parameter, logarithmic: false }));
  const tangent = tangentSensitivities(set, selected, { rows: [...targets.keys()] });
  parameters.forEach((parameter, column) => {
    const [up, down] = [1e-5, -1e-5].map((step) =>
      new TargetSet(targets, solve(withParameterValue(model, parameter, 1 + step))).values(),
    );
    targets.forEach((_, row) => {
      const expected = (up[row] - down[row]) / 2e-5;
      for (const found of [rows[row][column], tangent[row][column]])
        t.true(
          Math.abs(found - expected) <= 1e-6 * (1 + Math.abs(expected)),
          `${parameter.name}, row ${row}: ${found}, not ${expected}`,
        );
    });
  });
});
