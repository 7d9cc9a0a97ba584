// What the backward sweep hands to assembly. Plain data: adjoint files store these as their frames.

/** Starts a batch, and so ends the one before. */
export interface BatchEvent {
  kind: "batch";
  rows: Int32Array;
}

/**
 * Says, for each n, that `weights[n]` times `states[vectors[n]]` is part of the adjoint state of row `rows[n]` in step
 * `steps[n]`. A state holds the derivative of the row to an inflow at each variable node, and to the head at each
 * fixed one.
 */
export interface StatesEvent {
  kind: "states";
  /** They hold until the next event is asked for. */
  states: Float64Array[];
  vectors: Int32Array;
  rows: Int32Array;
  steps: Int32Array;
  weights: Float64Array;
}

/** The derivative of a row to each entry of one input, through the memory that the laws write in one step. */
export interface InputsEvent {
  kind: "inputs";
  row: number;
  step: number;
  /** Absent for an input of the nodes. */
  table?: number;
  input: string;
  gradient: Float64Array;
}

export type SweepEvent = BatchEvent | StatesEvent | InputsEvent;

export interface StateUse {
  row: number;
  step: number;
  weight: number;
}

/** Bounds a frame, and so what a reader must hold. */
const MOST_STATES = 32;
const MOST_VALUES = 2 ** 23;

export function* statesEvents(used: { state: Float64Array; uses: StateUse[] }[]): Generator<StatesEvent> {
  const perEvent = Math.max(1, Math.min(MOST_STATES, Math.floor(MOST_VALUES / (used[0]?.state.length ?? 1))));
  for (let first = 0; first < used.length; first += perEvent) {
    const part = used.slice(first, first + perEvent);
    const count = part.reduce((sum, { uses }) => sum + uses.length, 0);
    const [vectors, rows, steps] = [0, 1, 2].map(() => new Int32Array(count));
    const weights = new Float64Array(count);
    let n = 0;
    part.forEach(({ uses }, vector) => {
      for (const { row, step, weight } of uses) {
        vectors[n] = vector;
        rows[n] = row;
        steps[n] = step;
        weights[n++] = weight;
      }
    });
    yield { kind: "states", states: part.map(({ state }) => state), vectors, rows, steps, weights };
  }
}
