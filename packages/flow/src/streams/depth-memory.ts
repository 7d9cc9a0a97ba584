import type { Reach, Surroundings } from "./reach.js";

/** Each reach's last depth, with all that it was found from, so that a result never depends on what came before. */
export class DepthMemory {
  private readonly known: Float64Array;

  constructor(count: number) {
    this.known = new Float64Array(4 * count).fill(NaN);
  }

  of(index: number, { inflow, portRunoff, head }: Surroundings, reach: Reach): number {
    const { known } = this;
    const at = 4 * index;
    const level = head?.value ?? Infinity;
    if (known[at] !== inflow.value || known[at + 1] !== portRunoff.value || known[at + 2] !== level) {
      known[at] = inflow.value;
      known[at + 1] = portRunoff.value;
      known[at + 2] = level;
      known[at + 3] = reach.findDepth();
    }
    return known[at + 3];
  }
}
