import type { Unit } from "@adj/flow";
import { CONFINED } from "./properties.js";

/** What LAYTYP means in LPF. */
export function lpfUnit(type: number, options: Set<string>): Unit {
  const confined = { ...CONFINED, storageIsCoefficient: options.has("STORAGECOEFFICIENT") };
  if (type === 0) return confined;
  if (type < 0 && options.has("THICKSTRT")) return { ...confined, thickness: "initial", verticalThickness: "initial" };
  return {
    ...confined,
    thickness: "convertible",
    verticalThickness: options.has("CONSTANTCV") ? "full" : "saturated",
    perchedHead: !options.has("NOVFC"),
    perchedResistance: !["NOVFC", "NOCVCORRECTION", "CONSTANTCV"].some((option) => options.has(option)),
    storage: "convertible",
  };
}

/** What LAYTYP means in UPW, where THICKSTRT reaches vertical flow alone, and LPF's other options nothing. */
export function upwUnit(type: number, options: Set<string>): Unit {
  if (type > 0) return { ...CONFINED, thickness: "upstream", storage: "smoothed" };
  return { ...CONFINED, verticalThickness: type < 0 && options.has("THICKSTRT") ? "initial" : "full" };
}
