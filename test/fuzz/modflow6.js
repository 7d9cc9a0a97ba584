// The MODFLOW 6 simulations to mutate.
import { join } from "node:path";
import { countSteps } from "@adj/flow";
import { checkSimulation, readSimulation } from "@adj/modflow6";
import { block, edited, SIMULATION, TWO_MODELS } from "../../packages/modflow6/test/_simulation.js";
import { adj, checkFinite } from "./commands.js";

const MOST_CELL_STEPS = 2000;

const bytesOf = (...arrays) => Buffer.concat(arrays.map(({ buffer }) => Buffer.from(buffer)));

const BINARY = {
  ...edited(SIMULATION, "m.npf", "k.txt", "k.bin FACTOR 2 (BINARY)"),
  "k.bin": bytesOf(new Int32Array(10), Int32Array.of(16, 1, 1), new Float64Array(16).fill(2)),
  "m.riv": block("DIMENSIONS", "MAXBOUND 1") + block("PERIOD 1", "OPEN/CLOSE riv.bin (BINARY)"),
  "riv.bin": bytesOf(Int32Array.of(1, 1, 4), Float64Array.of(20, 50, 15)),
  "m.ghb":
    block("OPTIONS", "READARRAYGRID") +
    block("PERIOD 1", "BHEAD\nINTERNAL\n14*3e30 23 3e30", "COND\nINTERNAL\n14*3e30 12 3e30"),
};

/** The same two cells as those of the second model, on the other kinds of grid. */
const VERTICES = block("VERTICES", "1 0 0", "2 0 90", "3 100 90", "4 100 0", "5 200 90", "6 200 0");
const CELLS = block("CELL2D", "1 50 45 4 1 2 3 4", "2 150 45 4 4 3 5 6");
const alone = (type, grid, cell) => ({
  ...TWO_MODELS,
  "mfsim.nam": SIMULATION["mfsim.nam"].replace("m.nam", "e.nam"),
  "e.nam": TWO_MODELS["e.nam"].replace("DIS6", type).replace("WEL6", "GHB6"),
  "e.dis": grid + VERTICES + CELLS,
  "e.wel": block("DIMENSIONS", "MAXBOUND 1") + block("PERIOD 1", `${cell} 20 5`),
  "e.obs": block("CONTINUOUS FILEOUT e.csv", `h HEAD ${cell}`),
});
const DISV = alone(
  "DISV6",
  block("DIMENSIONS", "NLAY 1", "NCPL 2", "NVERT 6") + block("GRIDDATA", "TOP\nCONSTANT 10\nBOTM\nCONSTANT 0"),
  "1 2",
);
const DISU = alone(
  "DISU6",
  block("DIMENSIONS", "NODES 2", "NJA 4", "NVERT 6") +
    block("GRIDDATA", "TOP\nCONSTANT 10\nBOT\nCONSTANT 0\nAREA\nCONSTANT 9000") +
    block(
      "CONNECTIONDATA",
      "IAC\nCONSTANT 2\nJA\nINTERNAL\n1 2 2 1\nIHC\nCONSTANT 1\nCL12\nCONSTANT 50\nHWVA\nCONSTANT 90",
    ),
  "2",
);

const ROWS =
  "name,type,model,node,id,package,time\nA,,west,2,,,3\nB,,,,marsh,,7\nC,wel,,,town well,,1\nD,,,,,ponds,11\n";

function target(name, files, victims, observations = "all") {
  async function play(folder, random) {
    if (random.oneIn(4)) checkSimulation(folder);
    const { model } = readSimulation(folder, () => {}).simulation;
    if (countSteps(model.periods) * model.nodes.count > MOST_CELL_STEPS) return "read";
    await adj(folder, `run @mfsim.nam --no-summary --obs ${observations} --wrt k,strt,wel-q -o @result`);
    await checkFinite(join(folder, "result"));
  }
  return { name: `MODFLOW 6 ${name}`, group: "models", files, victims, namesFiles: true, play };
}

export const MODFLOW6_TARGETS = [
  target("simulation", SIMULATION, Object.keys(SIMULATION)),
  target("pair of models", TWO_MODELS, Object.keys(TWO_MODELS)),
  target("simulation in binary", BINARY, ["k.bin", "riv.bin", "m.ghb", "m.npf"]),
  target("grid of vertices", DISV, ["e.dis", "e.obs"]),
  target("unstructured grid", DISU, ["e.dis", "e.obs"]),
  target("table of names", { ...TWO_MODELS, "rows.csv": ROWS }, ["rows.csv"], "@rows.csv"),
];
