import { Law } from "../../law/law.js";
import type { Model } from "../../model.js";

/** The two ends of a face, where the lateral faces are numbered first and then the vertical ones. */
export function endsOf({ lateral, vertical }: Pick<Model, "lateral" | "vertical">, face: number): [number, number] {
  const down = face - lateral.from.length;
  return down < 0 ? [lateral.from[face], lateral.to[face]] : [vertical.upper[down], vertical.lower[down]];
}

/** Flows through some faces, in their directions, that add to the two-point ones. */
export abstract class FaceLaw extends Law<"flow"> {
  /** @param faces The face of each flow, with the lateral ones numbered first. */
  constructor(
    model: Model,
    readonly faces: Int32Array,
  ) {
    const [from, into] = [0, 1].map((end) => faces.map((face) => endsOf(model, face)[end]));
    super(model, undefined, faces.length, { flow: { into, from } });
  }
}
