import { getSystemErrorMap } from "node:util";
import { ComputationError, InputError } from "@adj/base";

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

const WRONG_PATH = ["ENOENT", "ENOTDIR", "EISDIR", "EACCES", "EPERM", "EROFS", "ELOOP", "ENAMETOOLONG", "ENXIO"];
const PIPE_CLOSED = "the next command closed the pipe before the end";
const CAUSES: Record<string, string> = {
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EPIPE: PIPE_CLOSED,
  // As Windows reports a closed pipe.
  EOF: PIPE_CLOSED,
  EMFILE: "too many files are open; raise the limit with `ulimit -n`",
};

function causeOf(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ""] ?? getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

export function readFailure(name: string, error: unknown): InputError {
  return new InputError(`cannot read ${name}: ${causeOf(error)}`);
}

/** A wrong path is bad usage; anything else is a failure to store the result. */
export function writeFailure(name: string, error: unknown): InputError | ComputationError {
  const code = errorCode(error) ?? "";
  const cause = { ENOENT: "its folder does not exist", ECONNRESET: PIPE_CLOSED }[code] ?? causeOf(error);
  const message = `cannot write ${name}: ${cause}`;
  return WRONG_PATH.includes(code) ? new InputError(message) : new ComputationError(message);
}
