import { renameSync } from "node:fs";
import { errorCode } from "./system-errors.js";

const HELD = process.platform === "win32" ? ["EPERM", "EACCES", "EBUSY"] : [];
const PAUSES_MS = [10, 30, 100, 300, 1000];

/** Windows replaces no file that is open. A virus scanner soon lets go of one, and a spreadsheet does not. */
export function replaceFile(from: string, to: string): void {
  for (let tries = 0; ; tries++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!HELD.includes(errorCode(error) ?? "")) throw error;
      if (tries === PAUSES_MS.length)
        throw new Error("another program has it open, or it is protected", { cause: error });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSES_MS[tries]);
    }
  }
}
