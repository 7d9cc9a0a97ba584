export { isAdjustable, readPestControl, type PestControl } from "./control/control.js";
export { isControlFile } from "./control/sections.js";
export { PEST_FORMATS } from "./jacobian/formats.js";
export { formatResiduals } from "./jacobian/residuals.js";
export { writePestDerivatives, writePestJacobian } from "./jacobian/write.js";
export { readOutput, type ReadObservation } from "./observations/read-output.js";
export type { PilotPointChoices } from "./pilot-points/choices.js";
export { pilotPointParameters } from "./pilot-points/parameters.js";
export { readSetUp, type SetUp, type SetUpOptions } from "./set-up.js";
