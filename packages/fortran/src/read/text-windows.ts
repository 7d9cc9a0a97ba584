import { NEWLINE } from "./characters.js";
import { plainUtf8 } from "./decode.js";

/** A file that is too large to hold, and is read a stretch at a time. */
export interface LargeText {
  size: number;
  read(position: number, length: number): Buffer;
}

/** Whole lines as plain text, and where in the file the next ones start. */
export interface TextWindow {
  bytes: Buffer;
  end: number;
}

const WINDOW_BYTES = 2 ** 22;

export function windowAt(text: LargeText, position: number): TextWindow {
  for (let length = WINDOW_BYTES; ; length *= 2) {
    const isLast = position + length >= text.size;
    const bytes = text.read(position, Math.min(length, text.size - position));
    const kept = isLast ? bytes.length : bytes.lastIndexOf(NEWLINE) + 1;
    if (isLast || kept > 0)
      return { bytes: plainUtf8(bytes.subarray(0, kept)), end: isLast ? text.size : position + kept };
  }
}
