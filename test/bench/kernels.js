import { join } from "node:path";
import { FlowSystem, solveFlow } from "@adj/flow";
import { readSimulation } from "@adj/modflow2005";
import { nodeCoordinates } from "@adj/simulation";
import { measureKernelPeak } from "@adj/sparse";

const ROUNDS = 8;
const BLOCK = 16;

/** GFlop/s on one thread, at their best of some rounds: the dense kernel alone, and a model's factor and block solves. */
export function kernelRates(folder) {
  const { model, grid } = readSimulation(join(folder, "adj.nam"), () => {}).simulation;
  const system = new FlowSystem(model, { threads: 1, solver: "direct", coordinates: nodeCoordinates(grid) });
  Array.from(solveFlow(system));
  const { solver, matrix, workspace } = system;
  const vectors = Array.from({ length: BLOCK }, () => workspace.vector(model.nodes.count));

  function rate(counter, count) {
    for (const vector of vectors) vector.fill(1);
    const [flops, start] = [solver.statistics[counter], performance.now()];
    solver.solve(vectors.slice(0, count));
    return (solver.statistics[counter] - flops) / (performance.now() - start) / 1e6;
  }
  const rates = { peak: 0, factor: 0, solve: 0 };
  for (let round = 1; round <= ROUNDS; round++) {
    solver.setMatrix(matrix.values.map((value) => value * (1 + round)));
    rates.factor = Math.max(rates.factor, rate("factorFlops", 1));
    rates.solve = Math.max(rates.solve, rate("solveFlops", BLOCK));
    rates.peak = Math.max(rates.peak, measureKernelPeak());
  }
  system.close();
  return rates;
}
