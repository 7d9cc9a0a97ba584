export * from "./channel.js";
export { areaAtFlow } from "./depth-search.js";
export * from "./network.js";
export * from "./table.js";
