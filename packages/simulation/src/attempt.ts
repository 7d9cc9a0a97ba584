import { InputError } from "@adj/base";

/** Takes the faults after which reading can go on. It may throw. */
export type OnProblem = (error: InputError) => void;

/** The result of `work`, or undefined after handing its InputError on. */
export function attempt<Result>(work: () => Result, onProblem: OnProblem): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onProblem(error);
    return undefined;
  }
}
