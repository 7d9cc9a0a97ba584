import type { State, StepFlows, TimeStep } from "@adj/flow";

/** Appends to a file, synchronously. The bytes are not used again. */
export type WriteOutput = (path: string, bytes: Uint8Array) => void;

/** Writes the files that MODFLOW would. Nothing is written until a method is called. */
export interface ModelOutput {
  /** Every file that may be written. */
  readonly paths: string[];
  /** Takes every time step, in order. `flows` is called once at most. */
  step(step: TimeStep, state: State, flows: () => StepFlows, iterations: number): void;
  /** Takes the simulated values of the model's own observations. */
  observations(simulated: number[]): void;
  /** Adds a warning or a remark to the listing. */
  note(text: string): void;
  finish(): void;
}
