export { LakeCover } from "./cover.js";
export * from "./feature.js";
export { LAKE_BUDGET, type LakeGroup } from "./lakes.js";
export * from "./table.js";
export { interpolate } from "./shape.js";
