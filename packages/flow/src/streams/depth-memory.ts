import type { Reach, Surroundings } from "./reach.js";

/** Each reach's last depth, with all that it was found from, so that a result never depends on what came before. */
export class DepthMemory {
  private readonly known: Float64Array;

  constructor(count: number) {
    this.known = new Float64Array(6 * count).fill(NaN);
  }

  of(index: number, { inflow, portRunoff, head, perch }: Surroundings, reach: Reach): number {
    const { known } = this;
    const at = 6 * index;
    const level = head?.value ?? Infinity;
    const capacity = perch?.capacity.value ?? 0;
    const lastLoss = perch?.lastLoss.value ?? 0;
    const hasSamePerch = known[at + 4] === capacity && known[at + 5] === lastLoss;
    if (!hasSamePerch || known[at] !== inflow.value || known[at + 1] !== portRunoff.value || known[at + 2] !== level) {
      known[at] = inflow.value;
      known[at + 1] = portRunoff.value;
      known[at + 2] = level;
      known[at + 3] = reach.findDepth();
      known[at + 4] = capacity;
      known[at + 5] = lastLoss;
    }
    return known[at + 3];
  }
}
