// A made-up snowpack remembers a list of layers, which grows by one in each step and melts from the bottom.
import test from "ava";
import { tangentSensitivities, TargetSet, withParameterValue } from "@adj/adjoint";
import { addFeature, Real, RealArray, RememberingLaw } from "@adj/flow";
import { LAWS } from "../../flow/dist/terms/laws.js";
import { sampleModel } from "../../flow/test/_terms.js";
import { adjointRows, columnsOf, headAt, inputParameters, solve, target } from "./_solving.js";

class Snowpack extends RememberingLaw {
  constructor(model, table, index) {
    super(model, index, table.feature, table.nodes.length + 1, table.nodes.length, { melt: { into: table.nodes } });
    this.table = table;
    this.layers = new RealArray(this.recorder.tape);
  }

  links() {}

  record(member, at) {
    const { layers, table } = this;
    const node = table.nodes[member];
    const warmth = at.unknown(node).plus(at.previous(node)).over(200);
    at.recall(member, layers);
    let melt = Real.of(0);
    for (let layer = 0; layer < layers.length; layer++) {
      const lost = layers.get(layer).times(warmth);
      melt = melt.plus(lost);
      layers.set(layer, layers.get(layer).minus(lost));
    }
    if (layers.length > 2 + (at.conditions.step.index % 3)) layers.shift(1, -1);
    layers.resize(layers.length + 1);
    layers.set(layers.length - 1, at.input("snowfall", member).times(at.nodeInput("conductivity", node)));
    at.set("melt", member, melt);
    at.remember(member, layers);
    if (member > 0) return;
    layers.fill(table.ballast, 1);
    at.remember(table.nodes.length, layers);
  }
}
LAWS.snowpack = Snowpack;

/** @param ballast How many more numbers it remembers, to no end. */
function snowModel(ballast = 0) {
  const features = [];
  const nodes = Int32Array.of(1, 4);
  addFeature(features, 18, { kind: "drift", type: "snow", name: "SNOW" }, nodes, {});
  const snow = (...snowfall) => ({
    kind: "snowpack",
    feature: 0,
    nodes,
    ballast,
    inputs: { snowfall: Float64Array.from(snowfall) },
  });
  const heads = Float64Array.of(39, 35);
  const held = { kind: "specified-head", nodes: Int32Array.of(2, 17), inputs: { startHead: heads, endHead: heads } };
  const period = (steady, steps, table) => ({ length: 4, steps, stepMultiplier: 1, steady, tables: [0, table] });
  const periods = [period(false, 3, 1), period(true, 2, 2), period(false, 9, 1)];
  return { ...sampleModel({ tables: [held, snow(3, 5), snow(1, 7)], periods }), features };
}

const TARGETS = [headAt(3, 13), headAt(4, 4), target({ stressFlows: [{ step: 11, table: 1, entry: 1, weight: 1 }] })];

test("memory between steps has exact derivatives, by both methods", (t) => {
  const model = snowModel();
  const parameters = inputParameters(model).filter(({ name }) => /snow|^conductivity|initial|Head/.test(name));
  const set = new TargetSet(TARGETS, solve(model));
  const { rows } = adjointRows(set, columnsOf(parameters));
  const selected = parameters.map((parameter) => ({ parameter, logarithmic: false }));
  const tangent = tangentSensitivities(set, selected, { rows: [...TARGETS.keys()] });
  parameters.forEach((parameter, column) => {
    const [up, down] = [1e-5, -1e-5].map((step) =>
      new TargetSet(TARGETS, solve(withParameterValue(model, parameter, 1 + step))).values(),
    );
    TARGETS.forEach((_, row) => {
      const expected = (up[row] - down[row]) / 2e-5;
      for (const found of [rows[row][column], tangent[row][column]])
        t.true(
          Math.abs(found - expected) <= 1e-6 * (1 + Math.abs(expected)),
          `${parameter.name}, row ${row}: ${found}, not ${expected}`,
        );
    });
  });
});

test("a large memory is kept for few steps, and neither that nor small batches change a bit", (t) => {
  const rowsOf = (model, systemOptions, options) =>
    adjointRows(new TargetSet(TARGETS, solve(model, systemOptions)), columnsOf(inputParameters(model)), options).rows;
  const arrays = new Map();
  let mostSteps = 0;
  const store = {
    put(key, array) {
      arrays.set(key, array.slice());
      mostSteps = Math.max(mostSteps, new Set([...arrays.keys()].map((name) => name.split(" ")[1])).size);
    },
    get: (key, into) => (into.set(arrays.get(key)), into),
    delete: (key) => arrays.delete(key),
  };
  const expected = rowsOf(snowModel());
  t.deepEqual(rowsOf(snowModel(7e5), { store }), expected);
  t.true(mostSteps <= 8, `${mostSteps} of 14 steps were kept at once`);
  t.deepEqual(rowsOf(snowModel(), {}, { vectorBudget: 2 }), expected);
  t.deepEqual(rowsOf(snowModel(), {}, { rowBytes: 1, statesAreResident: false }), expected);
});
