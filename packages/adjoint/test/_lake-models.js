import { addLakes, Contact, lakeBed, Through, WetTo } from "@adj/flow";
import { filled, gridModel, range, steady, table, transient, uniform, UPSTREAM } from "../../flow/test/_grid-model.js";

export const RULES = {
  older: {
    newStageWeight: 1,
    smoothing: 0,
    drawsOn: "start",
    passesFixedNodes: true,
    aquiferGets: "driven",
    covers: "descending",
  },
  newer: {
    newStageWeight: 1,
    smoothing: 1e-6,
    drawsOn: "larger",
    passesFixedNodes: false,
    aquiferGets: "lost",
    covers: "all",
  },
};

export const NODES = 12;

const TOPS = [20, 12, 13, 20, 16, 16.5];

export const floor = (lake, node, rest) => {
  const [bottom, shore] = [TOPS[node], rest?.shore ?? 0];
  return {
    lake,
    node,
    contact: Contact.Floor,
    through: Through.Vertical,
    bottom,
    top: bottom + shore,
    area: 100,
    ...rest,
  };
};

export const side = (lake, node, rest) => ({
  ...{ lake, node, contact: Contact.Side, through: Through.Horizontal, bottom: 12, top: 20, area: 80 },
  ...rest,
});

export const bathymetry = (bottom, rest) => ({
  levels: Float64Array.of(bottom, bottom + 0.7, bottom + 1.9),
  volumes: Float64Array.of(0, 60, 260),
  areas: Float64Array.of(50, 120, 210),
  endsInWalls: false,
  ...rest,
});

/**
 * One row of six cells in two layers, between general heads. Lake 0 lies in the water table, on cells 1 and 2. Lake 1
 * is perched above it, on cells 4 and 5. A steady step comes before three transient ones, which have `later` rates.
 */
export function lakeModel({
  rules = RULES.newer,
  connections = [floor(0, 1), floor(0, 2), side(0, 0), side(0, 3), floor(1, 4), floor(1, 5)],
  basins = [{ bottom: 12 }, { bottom: 16 }],
  stages = [14, 17],
  outlets = [],
  status = [0, 0],
  rates = {},
  later = {},
  unit = UPSTREAM,
  stresses = [],
  startsSteady = true,
  recounts = false,
} = {}) {
  const draw = uniform(3);
  const features = [];
  addLakes(features, NODES, { name: "LAK" }, [1, 4], stages, { recounts });
  const { inlet } = features[0].unknowns;
  const layout = {
    kind: "lake",
    feature: 0,
    nodes: Int32Array.from(connections, ({ node }) => node),
    members: Int32Array.from(connections, ({ lake }) => lake),
    bed: lakeBed(
      connections.map((given) => ({ wetTo: WetTo.Mean, length: 3, bare: 0, barrierThickness: 0, ...given })),
    ),
    basins,
    outlets: outlets.map(({ lake, into, law }) => ({ lake, target: into === undefined ? -1 : inlet + into, law })),
    rules,
  };
  const leakance = filled(connections.length, () => draw(0.01, 0.03));
  const lakes = (changes, codes) => {
    const ofLakes = {
      rainfall: 0.004,
      evaporation: 0.003,
      runoff: [1, 3],
      catchment: 20,
      inflow: 0.5,
      withdrawal: 0.2,
      stage: [14.4, 17.2],
    };
    const ofOutlets = { outletRate: 0.6, sill: 13, width: 0.4, roughness: 0.5, bankRoughness: 0.8, slope: 0.3 };
    const sized = (defaults, count) =>
      Object.fromEntries(
        Object.entries(defaults).map(([name, value]) => [name, filled(count, changes[name] ?? value)]),
      );
    const inputs = {
      leakance,
      barrierConductivity: filled(connections.length, 0.02),
      ...sized(ofLakes, 2),
      ...sized(ofOutlets, outlets.length),
    };
    return { ...layout, status: Uint8Array.from(codes), inputs };
  };
  const others = [table("general-head", [6, 11], { head: [14.5, 13], conductance: 6 }), ...stresses];
  const shared = range(others.length, 2);
  return gridModel({
    columnWidths: [10, 10, 10, 10, 10, 10],
    rowWidths: [10],
    units: [unit, { verticalIsRatio: true }],
    top: (node) => TOPS[node] ?? 5,
    bottom: (node) => (node < 6 ? 5 : 0),
    inputs: {
      initialHead: () => draw(13.5, 14.5),
      conductivity: () => draw(1, 3),
      anisotropy: () => draw(0.5, 2),
      verticalConductivity: () => draw(0.2, 0.5),
      storage: 1e-3,
      specificYield: 0.1,
    },
    smoothing: 1e-5,
    features,
    tables: [lakes(rates, [0, 0]), lakes({ ...rates, ...later }, status), ...others],
    periods: [
      startsSteady ? steady([0, ...shared]) : transient([0, ...shared], 5, 1),
      transient([1, ...shared], 60, 3, 1.3),
    ],
  });
}
