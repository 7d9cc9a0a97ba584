export { writeModflowArrays } from "./modflow-array.js";
export { writeNpy, writeNpz } from "./numpy.js";
export { writeVtk } from "./vtk.js";
