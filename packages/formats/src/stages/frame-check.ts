import type { InputsEvent, StatesEvent } from "@adj/adjoint";
import { countSteps, inputValues, NodeStatus, unknownCount } from "@adj/flow";
import { damaged } from "../container/types.js";
import type { AdjointFrame, AdjointHeader, ForwardHeader } from "./documents.js";

/** Checks that the frames of a forward or adjoint file fit its header and each other, and that none is missing. */
export class FrameCheck {
  private readonly stepCount: number;
  private readonly rowsToCome: Set<number>;
  private batch?: Set<number>;
  private states = 0;

  constructor(
    private readonly header: ForwardHeader & Partial<AdjointHeader>,
    private readonly file: string,
  ) {
    this.stepCount = countSteps(header.simulation.model.periods);
    this.rowsToCome = new Set(header.targets?.map(({ row }) => row));
  }

  frame(frame: AdjointFrame): void {
    if (!this.fits(frame)) throw damaged(this.file, "a frame does not fit the header or the frames before it");
  }

  end(): void {
    if (this.states < this.stepCount)
      throw damaged(this.file, `it holds ${this.states} of ${this.stepCount} time steps`);
    if (this.rowsToCome.size) throw damaged(this.file, `${this.rowsToCome.size} of its rows have no adjoint states`);
  }

  private fits(frame: AdjointFrame): boolean {
    const { model } = this.header.simulation;
    const { lateral, vertical } = model;
    const size = unknownCount(model);
    switch (frame.kind) {
      case "state":
        return (
          frame.step === this.states++ &&
          frame.step < this.stepCount &&
          holds(frame.heads, Float64Array, size) &&
          holds(frame.status, Uint8Array, size) &&
          isBelow(frame.status, NodeStatus.Dormant + 1)
        );
      case "weights":
        return (
          !this.batch &&
          isBelow([frame.measurement], this.header.transport?.measurements.length ?? 0) &&
          isBelow([frame.step], this.stepCount) &&
          holds(frame.lateral, Float32Array, lateral.from.length) &&
          holds(frame.vertical, Float32Array, vertical.upper.length)
        );
      case "batch":
        if (this.states < this.stepCount || !(frame.rows instanceof Int32Array)) return false;
        this.batch = new Set(frame.rows);
        return frame.rows.every((row, n) => this.rowsToCome.delete(row) && (n === 0 || row > frame.rows[n - 1]));
      case "states":
        return this.statesFit(frame, size);
      case "inputs":
        return this.inputsFit(frame);
      default:
        return false;
    }
  }

  private inputsFit({ row, step, table, input, gradient }: InputsEvent): boolean {
    const { model } = this.header.simulation;
    const values =
      table === undefined || isBelow([table], model.tables.length) ? inputValues(model, { table, input }) : undefined;
    return (
      !!this.batch?.has(row) && isBelow([step], this.stepCount) && holds(gradient, Float64Array, values?.length ?? -1)
    );
  }

  private statesFit({ states, vectors, rows, steps, weights }: StatesEvent, nodeCount: number): boolean {
    return (
      Array.isArray(states) &&
      states.every((state) => holds(state, Float64Array, nodeCount)) &&
      weights instanceof Float64Array &&
      [vectors, rows, steps].every((list) => holds(list, Int32Array, weights.length)) &&
      isBelow(vectors, states.length) &&
      isBelow(steps, this.stepCount) &&
      rows.every((row) => this.batch?.has(row))
    );
  }
}

function holds(value: unknown, Type: new () => ArrayLike<number>, length: number): boolean {
  return value instanceof Type && value.length === length;
}

function isBelow(indices: ArrayLike<number>, count: number): boolean {
  for (let n = 0; n < indices.length; n++) if (!(indices[n] >= 0 && indices[n] < count)) return false;
  return true;
}
