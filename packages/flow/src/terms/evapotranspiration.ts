import type { EvapotranspirationTable } from "../stress-tables.js";
import { ArealBoundary } from "./areal.js";

/** The loss falls in straight segments from the full rate at the surface to nothing at the extinction depth. */
export class Evapotranspiration extends ArealBoundary<EvapotranspirationTable> {
  /** The share of the rate that is lost, and its derivative to the head, at the last `locate`. */
  private share = 0;
  private shareSlope = 0;

  protected flow(entry: number, head: number): number {
    return this.table.inputs.rate[entry] * this.partial("rate", entry, head);
  }

  protected slope(entry: number, head: number): number {
    this.locate(entry, head);
    return -this.table.inputs.rate[entry] * this.area(entry) * this.shareSlope;
  }

  protected partial(input: "rate" | "surface" | "depth", entry: number, head: number): number {
    if (input === "rate") {
      this.locate(entry, head);
      return -this.area(entry) * this.share;
    }
    const slope = this.slope(entry, head);
    const { surface, depth } = this.table.inputs;
    return input === "surface" ? -slope : slope && (slope * (surface[entry] - head)) / depth[entry];
  }

  private locate(entry: number, head: number): void {
    const depth = this.table.inputs.depth[entry];
    const below = this.table.inputs.surface[entry] - head;
    const { corners, surfaceShares } = this.table;
    const surfaceShare = surfaceShares ? surfaceShares[entry] : 1;
    if (below <= 0 || below >= depth) {
      this.share = below <= 0 ? surfaceShare : 0;
      this.shareSlope = 0;
      return;
    }
    let upperDepth = 0;
    let upperShare = corners.length ? surfaceShare : 1;
    let lowerDepth = depth;
    let lowerShare = 0;
    for (const { depthShare, rateShare } of corners) {
      if (below <= depthShare[entry] * depth) {
        lowerDepth = depthShare[entry] * depth;
        lowerShare = rateShare[entry];
        break;
      }
      upperDepth = depthShare[entry] * depth;
      upperShare = rateShare[entry];
    }
    this.shareSlope = (upperShare - lowerShare) / (lowerDepth - upperDepth);
    this.share = upperShare - this.shareSlope * (below - upperDepth);
  }
}
