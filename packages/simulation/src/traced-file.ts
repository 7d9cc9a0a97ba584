import type { ObservationSpec } from "./observations/spec.js";

/** A text file of the model's output, of whose numbers it is known what they are. */
export interface TracedFile {
  /** As `ModelOutput` writes it. */
  path: string;
  /**
   * Lines and words count from 0, and blanks or commas part the words. Undefined for a number that is not simulated,
   * such as a time.
   */
  simulatedAt(line: number, word: number): ObservationSpec | undefined;
}
