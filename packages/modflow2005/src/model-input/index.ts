export { type NameEntry, type NameFile, readNameFile } from "./name-file.js";
export { readFlowModel } from "./read-flow-model.js";
export type { AuxiliaryColumn, ModelSettings, ReadOptions } from "./settings.js";
