import { join } from "node:path";
import { forward, jacobian, load } from "adj";
import test from "ava";
import { HEADS } from "../packages/modflow6/test/_aquifer-heads.js";
import { AQUIFERS } from "../packages/modflow6/test/_aquifers.js";
import { edited, writeSimulation } from "../packages/modflow6/test/_simulation.js";

const QUIET = { warn() {} };
const STEP = 1e-4;

/** Cells 3, 5 and 14 at the end, and the flow from a constant head. */
async function open(t, files) {
  const model = await load(join(writeSimulation(t, files), "mfsim.nam"), QUIET);
  const { rows, columns } = model.grid.models?.[0] ?? model.grid;
  const at = (cell) => ({
    ...(model.grid.models && { model: "a" }),
    layer: Math.floor(cell / (rows * columns)) + 1,
    row: (Math.floor(cell / columns) % rows) + 1,
    column: (cell % columns) + 1,
    time: 31,
  });
  const heads = [2, 4, 13].map((cell) => ({ name: `h${cell}`, ...at(cell) }));
  return model.withObservations([...heads, { name: "inflow", type: "chd", ...at(0) }]);
}

async function simulate(model) {
  const solution = await forward(model, { threads: 1 });
  const values = solution.observations().map(({ simulated }) => simulated);
  solution.close();
  return values;
}

for (const [name, files] of Object.entries(AQUIFERS)) {
  test(`${name}: heads are MODFLOW's, and derivatives are those of differences`, async (t) => {
    const model = await open(t, files);
    const simulated = await simulate(model);
    HEADS[name].forEach((head, n) => t.true(Math.abs(simulated[n] - head) < 1e-8, `${simulated[n]} for ${head}`));

    const optional = {
      k22: files["a.NPF"].includes("K22"),
      strt: files["a.NPF"].includes("THICKSTRT"),
      "hfb-k": files["a.HFB"],
    };
    const wrt = ["k", "k33", "ss", "sy", ...Object.keys(optional).filter((input) => optional[input])];
    const { values } = await jacobian(model, { wrt, threads: 1 });
    for (const [column, input] of wrt.entries()) {
      const [up, down] = [
        await simulate(model.withFactors({ [input]: 1 + STEP })),
        await simulate(model.withFactors({ [input]: 1 - STEP })),
      ];
      values.forEach((row, n) => {
        const difference = (up[n] - down[n]) / (2 * STEP);
        const allowed = 1e-6 * Math.abs(difference) + 1e-8 * Math.abs(simulated[n]);
        t.true(Math.abs(row[column] - difference) <= allowed, `row ${n} to ${input}: ${row[column]} for ${difference}`);
      });
    }
  });
}

for (const [aquifer, file, from, to, message] of [
  [
    "ghost nodes",
    "a.NPF",
    /\nK\nINTERNAL\n\S+/,
    "\nK\nINTERNAL\n0",
    /a\.NPF, line \d+: K is 0 at layer 1, row 1, column 1/,
  ],
  ["ghost nodes", "a.nam", "END OPTIONS", "NEWTON\nEND OPTIONS", /VARIABLECV cannot be used with NEWTON/],
  ["ghost nodes", "a.HFB", "1 1 2 1 1 3", "1 1 2 2 1 2", /a\.HFB, line \d+: .* share no lateral face/],
  ["ghost nodes", "a.GNC", "1 2 2 1 2 3", "1 2 2 1 3 3", /share no face/],
  ["ghost nodes", "a.DIS", "CONSTANT 30", "CONSTANT 10", /layer 1, row 1, column 1 has no thickness/],
  ["XT3D with tilted axes", "a.DISV", "4 1 2 6 5", "4 5 6 2 1", /vertices of cell 1 must run clockwise/],
  [
    "staggered faces with barriers",
    "a.DISU",
    "JA\nINTERNAL\n1\n2\n",
    "JA\nINTERNAL\n1\n3\n",
    /node 1 is connected to node 3, but not the other way/,
  ],
  ["changing properties", "a.TVK", "K 0.7", "K22 0.7", /K22 can change only if the NPF file gives it/],
  ["an exchange with XT3D", "sim.exg", "ANGLDEGX", "ANGLE", /needs the auxiliary variable ANGLDEGX/],
]) {
  test(`refuses ${file}: ${message.source}`, async (t) => {
    await t.throwsAsync(open(t, edited(AQUIFERS[aquifer], file, from, to)), { name: "InputError", message });
  });
}
