export * from "./job/read-simulation.js";
export * from "./model-input/index.js";
export * from "./observations/map.js";
