// Where a solved well obeys MNW2's manual, but the USGS programs can come to another answer.
import { isUpstream, type Model } from "../model.js";
import { followsHead } from "../terms/thickness.js";
import type { OpenScreen } from "./screen.js";
import type { MultiNodeWellTable } from "./tables.js";

/** A level this near an elevation, for its size, stands at it. */
const SAME_LEVEL = 1e-8;

/** Each reason goes on from the name of the well's head. */
export function wellDepartures(
  model: Model,
  { screens, nodes, controls }: MultiNodeWellTable,
  well: number,
  open: readonly OpenScreen[],
  level: number,
): string[] {
  if (screens.wetted !== "by-cell" || open.length === 0) return [];
  const { byElevation, firstOpening, openings } = screens;
  const slack = SAME_LEVEL * (1 + Math.abs(level));
  const seeping = open.filter(({ bottom }) => level <= bottom + slack).length;
  const isRaised = ({ entry, bottom }: OpenScreen): boolean =>
    isUpstream(model, nodes[entry]) && Math.max(level, bottom) < controls.limit[well] - slack;
  const keepsOldLoss = ({ entry }: OpenScreen): boolean =>
    byElevation[entry] === 1 &&
    !followsHead(model.units[model.nodes.unit[nodes[entry]]]) &&
    openings.nonlinearLoss.subarray(firstOpening[entry], firstOpening[entry + 1]).some((loss) => loss > 0);
  return [
    seeping === open.length &&
      "is at the bottom of the well's lowest cell, so that every node seeps. MODFLOW then reports a cell's head",
    seeping > 1 &&
      seeping < open.length &&
      "is below several of the well's cells. MODFLOW finds seepage faces from a first estimate, and can miss some",
    open.some(isRaised) && "is below Hlim, in a convertible layer of UPW. MODFLOW-NWT raises it to Hlim",
    open.some(keepsOldLoss) &&
      "has a nonlinear loss (GENERAL) in an interval of a confined cell. MODFLOW takes that loss from an earlier flow",
  ].filter((reason) => reason !== false);
}
