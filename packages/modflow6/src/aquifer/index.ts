export type { Exchange } from "./exchange.js";
export { AQUIFER_TYPES, type ModelAquifer } from "./model-aquifer.js";
export { AquiferOutput } from "./output/aquifer-output.js";
export * from "./read-aquifer.js";
