export type * from "./documents.js";
export { hashOf } from "../container/hasher.js";
export { readStageFile, scratchShelf, type StageFile, writeStageFile } from "./stage-file.js";
