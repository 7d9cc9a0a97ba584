import { InputError } from "@adj/base";
import type { LakeTable, OutletInput, OutletLaw } from "@adj/flow";
import type { Note } from "../notes.js";
import type { LakeOutlet as StreamOutlet } from "../streams/sfr-streams.js";

/** MODFLOW looks the flow into a stream up in a table of these depths. */
const RATING = { depthStep: 0.05, rows: 200 };

/** A smaller FLOW leaves the outflow to the stream's channel. */
const LEAST_RELEASE = 1e-6;

export interface LakeOutlets {
  outlets: LakeTable["outlets"];
  inputs: Record<OutletInput, Float64Array>;
}

/** The stream segments that start at lakes. */
export function lakeOutlets(segments: StreamOutlet[], bottoms: Float64Array, newton: boolean): LakeOutlets {
  for (const { segment, lake, sill, place } of segments) {
    if (sill >= bottoms[lake]) continue;
    const fault = `segment ${segment + 1} leaves lake ${lake + 1} at ${sill}`;
    throw new InputError(`${fault}, but cannot be under the lake's bottom, which is at ${bottoms[lake]}`, place);
  }
  const lawOf = ({ release, channel, drive }: StreamOutlet): OutletLaw =>
    release > LEAST_RELEASE || !channel
      ? { kind: "released", fadeHeight: newton ? 1 : 2 }
      : { kind: "stream", channel, drive, ...RATING };
  const column = (key: "release" | "sill" | "width" | "roughness" | "bankRoughness"): Float64Array =>
    Float64Array.from(segments, (segment) => segment[key]);
  return {
    outlets: segments.map((segment) => ({ lake: segment.lake, target: segment.inlet, law: lawOf(segment) })),
    inputs: {
      outletRate: column("release"),
      sill: column("sill"),
      width: column("width"),
      roughness: column("roughness"),
      bankRoughness: column("bankRoughness"),
      slope: new Float64Array(0),
    },
  };
}

/** Takes the outlets of each step in turn, passes them on, and warns when a specified release ends. */
export function releaseWatch(note: Note): (segments: StreamOutlet[]) => StreamOutlet[] {
  const releasing = new Set<number>();
  return (segments) => {
    for (const { segment, release, place } of segments) {
      if (release > LEAST_RELEASE) releasing.add(segment);
      else if (releasing.delete(segment))
        note(
          place,
          "a lake's specified release ends here. MODFLOW goes on taking it from the lake, so stages can differ",
        );
    }
    return segments;
  };
}
