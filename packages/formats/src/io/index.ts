export * from "./bytes.js";
export * from "./buffered-sink.js";
export * from "./memory.js";
export type { OutputFile } from "./output-file.js";
export * from "./output-set.js";
export * from "./scratch-store.js";
export { writeFailure } from "./system-errors.js";
export { closeSources, openSource, openSources } from "./source.js";
