// Models with a place in the world, and for each a cell whose corners are worked out here by other means.
import { join } from "node:path";
import { forward, load, sensitivities } from "adj";
import { TINY_MODEL } from "../packages/cli/test/_shell.js";
import { AQUIFERS } from "../packages/modflow6/test/_aquifers.js";
import { edited, SIMULATION, TWO_MODELS, writeSimulation } from "../packages/modflow6/test/_simulation.js";

const PLACE = "XORIGIN 500000\nYORIGIN 4100000\nANGROT 30\nCRS EPSG:26916\n";
const OPTIONS = `BEGIN OPTIONS\n${PLACE}END OPTIONS\n`;
const [COSINE, SINE] = [Math.sqrt(3) / 2, 0.5];
const placed = (...points) => points.map(([x, y]) => [500000 + COSINE * x - SINE * y, 4100000 + SINE * x + COSINE * y]);
const box = (left, low, right, high) => [
  [left, high],
  [left, low],
  [right, low],
  [right, high],
];
const vertex = (n) => [100 * (n % 4) + 12 * Math.sin(3 * n), 300 - 100 * (n >> 2) + 9 * Math.cos(5 * n)];

const DISV = AQUIFERS["tilted axes and a logarithmic mean"];
const uneven = edited(SIMULATION, "m.dis", /^/, OPTIONS);

/** `corners` go anticlockwise from the cell's first. */
export const PLACED = {
  "rotated, uneven DIS": {
    files: uneven,
    address: { layer: 2, row: 1, column: 3 },
    cell: 10,
    count: 15,
    corners: placed(...box(180, 90, 300, 180)),
  },
  "rotated, even DIS": {
    files: edited(uneven, "m.dis", "8 10 12 10", "10 10 10 10"),
    address: { layer: 2, row: 1, column: 3 },
    cell: 10,
    count: 15,
    corners: placed(...box(200, 90, 300, 180)),
  },
  DISV: {
    files: edited(
      DISV,
      Object.keys(DISV).find((name) => /disv$/i.test(name)),
      "BEGIN OPTIONS\n",
      `$&${PLACE}`,
    ),
    address: { layer: 2, cell: 5 },
    cell: 13,
    count: 18,
    corners: placed(...[5, 9, 10, 6].map(vertex)),
  },
  "two models": {
    files: edited(TWO_MODELS, "e.dis", /^/, OPTIONS),
    address: { model: "east", layer: 1, row: 1, column: 2 },
    cell: 17,
    count: 17,
    corners: placed(...box(100, 0, 200, 90)),
  },
};

export const withComment = (comment) => ({ ...TINY_MODEL, "m.nam": `# ${comment}\n${TINY_MODEL["m.nam"]}` });

/** The sensitivities to `hk` of a head at the address, which come last, and that map. */
export async function differentiate(t, files, address) {
  const folder = writeSimulation(t, files);
  const warnings = [];
  const loaded = await load(join(folder, "mfsim.nam" in files ? "mfsim.nam" : "m.nam"), {
    warn: (message) => warnings.push(message),
  });
  const model = await loaded.withObservations([{ name: "Bore <&>", time: 1, ...address }]);
  const solution = await forward(model, { threads: 1 });
  t.teardown(() => solution.close());
  const result = await sensitivities(solution, { wrt: ["hk"] });
  let map;
  for await (const { distributed } of result.rows()) map = distributed[0];
  return { result, map, name: `Bore <&> to ${result.distributed[0].name}`, warnings, at: (file) => join(folder, file) };
}

export const farthest = (points, others) =>
  Math.max(...points.map(([x, y], n) => Math.hypot(x - others[n][0], y - others[n][1])));
