import { join } from "node:path";
import { mapFeatures } from "@adj/simulation";
import { readSimulation } from "@adj/stages";
import test from "ava";
import { WITH_LAKES } from "../packages/modflow6/test/_lakes.js";
import { block, edited, SIMULATION, writeSimulation } from "../packages/modflow6/test/_simulation.js";

function featuresOf(t, files) {
  const { model, grid } = readSimulation(join(writeSimulation(t, files), "mfsim.nam"), () => {}).simulation;
  return mapFeatures(model, grid).map(({ kind, cells, members, links = [] }) => ({
    kind,
    cells: [...cells],
    members: [...members],
    links: [...links],
  }));
}

const withPackage = (type, text) => ({
  ...edited(SIMULATION, "m.nam", "OBS6 m.obs", `OBS6 m.obs\n${type} m.more`),
  "m.more": text,
});

test("a lake lies in the cells that hold it or carry it, and not in its shore", (t) => {
  t.deepEqual(featuresOf(t, WITH_LAKES), [{ kind: "lake", cells: [6, 13], members: [0, 1], links: [] }]);
});

test("a stream is joined as its water runs, whatever the numbers of its reaches", (t) => {
  const reach = (number, cell, connections) => `${number} ${cell} 100 2 0.001 20 1 0.1 0.03 ${connections} 1 0`;
  const text =
    block("DIMENSIONS", "NREACHES 3") +
    block("PACKAGEDATA", reach(1, "1 1 2", 1), reach(2, "1 2 4", 1), reach(3, "1 1 3", 2)) +
    block("CONNECTIONDATA", "1 -3", "2 3", "3 1 -2");
  t.deepEqual(featuresOf(t, withPackage("SFR6", text)), [
    { kind: "reach", cells: [1, 7, 2], members: [0, 1, 2], links: [1, 2, 2, 7] },
  ]);
});

test("a well lies in the cells of its screens", (t) => {
  const text =
    block("DIMENSIONS", "NMAWWELLS 2") +
    block("PACKAGEDATA", "1 0.1 0 21 THIEM 2", "2 0.1 0 21 THIEM 1") +
    block("CONNECTIONDATA", "1 1 1 1 2 30 10 0 0", "1 2 2 1 2 10 0 0 0", "2 1 2 2 3 10 0 0 0");
  t.deepEqual(featuresOf(t, withPackage("MAW6", text)), [
    { kind: "well", cells: [1, 9, 14], members: [0, 0, 1], links: [] },
  ]);
});
