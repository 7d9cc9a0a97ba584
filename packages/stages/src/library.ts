export { ComputationError, InputError } from "@adj/base";
export { assemble, backward, sensitivities } from "./api/differentiate.js";
export { jacobian } from "./api/jacobian.js";
export { load } from "./api/model.js";
export { read } from "./api/read.js";
export { forward } from "./api/forward.js";
export { write } from "./api/write.js";
export type * from "./api/types.js";
export type * from "./api/option-types.js";
