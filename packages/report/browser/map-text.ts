import type { PageField, PageObservation } from "../src/shared/page-data.js";
import { listed } from "../src/shared/phrases.js";
import type { MapGrid } from "./map-grid.js";
import { COMPOSITE, type MapChoice, type MapValues } from "./map-values.js";
import { short } from "./numbers.js";
import type { Tip } from "./tooltip.js";

const VARIABLES: Record<PageField["variable"], (name: string) => string> = {
  logarithm: (name) => `ln ${name} in each cell`,
  value: (name) => `${name} in each cell`,
  multiplier: (name) => `each cell's multiplier of ${name}`,
  unknown: (name) => `${name} in each cell`,
};

export function mapHeading(choice: MapChoice, { name, variable }: PageField, observation?: PageObservation): string {
  const subject =
    choice.entry === COMPOSITE ? "Composite sensitivity" : `Sensitivity of ${observation?.name ?? "the objective"}`;
  const object = choice.relative ? `a relative change of ${name} in each cell` : VARIABLES[variable](name);
  return `${subject} to ${object}${choice.perArea ? ", per unit area" : ""}`;
}

export function mapCaption({ entry }: MapChoice, observation?: PageObservation, layers?: string[]): string {
  if (entry === COMPOSITE) return "The root mean square, over all observations, of √weight × sensitivity.";
  if (!observation) return "The objective is half the weighted sum of squared misfits.";
  const { simulated, observed, dry } = observation;
  return [
    layers && `In layer${layers.length > 1 ? "s" : ""} ${listed(layers)}`,
    dry && "dry, so every sensitivity is 0",
    simulated !== undefined && `simulated ${short(simulated, 6)}`,
    observed !== undefined && `observed ${short(observed, 6)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function cellTip(grid: MapGrid, { inGrid, digits }: MapValues, choice: MapChoice, cell: number): Tip {
  const lines: Tip["lines"] = [];
  if (!Number.isNaN(inGrid[cell]))
    lines.push([choice.perArea ? "Per unit area" : "Sensitivity", short(inGrid[cell], digits)]);
  else lines.push([grid.active?.[cell] === 0 ? "Inactive" : "Outside the parameter", ""]);
  if (grid.shape.polygons) lines.push(["Cell area", short(grid.area(cell))]);
  else if (grid.hasSizes) {
    const [[left, top], , [right, bottom]] = grid.outline(cell);
    lines.push(["Cell size", `${short(right - left)} × ${short(bottom - top)}`]);
  }
  return { heading: grid.describe(cell), lines };
}
