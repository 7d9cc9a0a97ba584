export type { ArrayStore } from "./checkpoints.js";
export type { MemoryRecorder, MemoryWeights } from "./memory-recorder.js";
export * from "./memory-slopes.js";
export * from "./real-array.js";
export * from "./remembering-law.js";
