import { InputError } from "@adj/base";
import type { StreamTable } from "@adj/flow";
import type { StressContext } from "../stresses/stress-package.js";
import { hasReachBeds, type SfrHeader } from "./sfr-header.js";
import type { Segment } from "./sfr-segments.js";
import type { SfrReaches } from "./sfr-streams.js";

/** Refuses what is not modelled, and warns where MODFLOW's result can differ. */
export function checkSupported(
  { inputs }: StreamTable,
  header: SfrHeader,
  segments: Segment[],
  { cells, nodes }: SfrReaches,
  { note, newton, basic, dis }: StressContext,
): void {
  const { place, bedFromAquifer, routing } = header;
  if (routing && dis.periods.some(({ steady }) => !steady)) {
    if (routing.substeps > 1)
      throw new InputError(
        `transient routing in substeps (NUMTIM ${routing.substeps}) is not supported: set NUMTIM to 1, and shorten the time steps`,
        place,
      );
    if (routing.weight === 0) throw new InputError("WEIGHT is 0, but transient routing needs one from 0.5 to 1", place);
  }
  const usesManning = segments.some(({ method }) => method === 1 || method === 2);
  if (usesManning && header.manningFactor <= 0)
    throw new InputError(`CONST is ${header.manningFactor}, but Manning's equation needs one above 0`, place);
  if (bedFromAquifer) {
    const isMoved = (cell: number, reach: number): boolean => basic.ibound[cell] === 0 && nodes[reach] >= 0;
    if (newton && hasReachBeds(header) && cells.some(isMoved))
      throw new InputError(
        `${bedFromAquifer.name} is not supported where a reach lies in an inactive cell`,
        bedFromAquifer.place,
      );
    note(bedFromAquifer.place, `${bedFromAquifer.name} has no effect on reaches in active cells, as in MODFLOW`);
  }
  if (segments.some(({ method, rain, evaporation }) => method >= 2 && (rain !== 0 || evaporation !== 0))) {
    const cause = "MODFLOW adds them up over its inner iterations, so its stages can differ a little";
    note(place, `rain and evaporation count once in the depth of a segment with ICALC 2 to 4; ${cause}`);
  }
  const raised = segments.find(({ channel }) => channel.shape === "section" && !channel.heights.includes(0));
  if (raised) {
    const cause = "MODFLOW measures depths now from 0 and now from that point, so its results can differ";
    note(raised.place, `the lowest ZCPT of segment ${raised.index + 1} should be 0. Depths are from 0 here; ${cause}`);
  }
  if (inputs.bottom.some((bottom, reach) => bottom > inputs.top[reach]))
    note(place, "a streambed has a negative thickness; its conductance is that of a bed 1 thick, as in MODFLOW");
}
