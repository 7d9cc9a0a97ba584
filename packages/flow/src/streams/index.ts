export * from "./channel.js";
export * from "./network.js";
export * from "./table.js";
