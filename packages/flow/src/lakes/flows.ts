import type { Real } from "../law/real.js";
import type { Extent } from "./shape.js";

/** What a lake has before anything is taken from it. Flows are into the lake. */
export interface Sources extends Extent {
  upstream: Real;
  received: Real;
  runoff: Real;
  inflow: Real;
  storage: Real;
  /** The first four and the stored water, all that seepage may take. A steady step sets no limit. */
  supply?: Real;
}

/** The flows that come after seepage, in the order of their claims. Outlets count out of the lake, the others into it. */
export interface Uses {
  rainfall: Real;
  withdrawal: Real;
  evaporation: Real;
  outlets: Real[];
}
