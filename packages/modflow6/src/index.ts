export { formatSeriesHeader, formatSeriesRow } from "./output/observation-files.js";
export { checkSimulation, readSimulation } from "./read-simulation.js";
export { isSimulation } from "./simulation/find.js";
