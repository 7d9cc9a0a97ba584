import { AdjError } from "@adj/base";
import { writeFailure } from "@adj/formats";
import { Errors } from "@oclif/core";

const OUT_OF_MEMORY =
  /allocation failed|failed to allocate|could not allocate|out of memory|unable to grow|maximum memory size|ENOMEM/i;

/** What the user is told about anything thrown, and the exit status. */
export function describeFailure(error: unknown): { message: string; status: number } {
  const { message, status } = classify(error);
  const stack = process.env.ADJ_DEBUG === "1" && error instanceof Error ? `\n${error.stack}` : "";
  return { message: message + stack, status };
}

function classify(error: unknown): { message: string; status: number } {
  if (error instanceof AdjError) return { message: error.message, status: error.exitStatus };
  if (error instanceof Errors.CLIError) return { message: error.message, status: 2 };
  // Files report their own failures, so this one is of text for the user.
  if (Object(error).syscall === "write") return classify(writeFailure("standard output", error));
  const [text] = (error instanceof Error ? error.message : String(error)).split("\n");
  const message = OUT_OF_MEMORY.test(text)
    ? `out of memory (${text}); free some, or use a machine that has more`
    : `internal error: ${text} (ADJ_DEBUG=1 shows where)`;
  return { message, status: 1 };
}
