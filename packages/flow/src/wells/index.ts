export * from "./columns.js";
export type { WellGroup } from "./multi-node-wells.js";
export { saturatedConductance, wettedShare } from "./saturated-screen.js";
export * from "./tables.js";
export * from "./feature.js";
