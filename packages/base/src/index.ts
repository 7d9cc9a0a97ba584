export * from "./collections.js";
export * from "./errors.js";
export * from "./limits.js";
export * from "./shelf.js";
export * from "./suggest.js";
export * from "./warnings.js";
export * from "./words.js";
