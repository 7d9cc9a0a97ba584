import { InputError, type Place } from "@adj/base";
import { decodeText, quoted } from "@adj/fortran";
import { readInput } from "@adj/simulation";

/** Columns count from 0, and `end` is past the last. A read without a name is PEST's `dum`. */
export type Instruction = { place: Place } & (
  | { kind: "lines" | "tab"; count: number }
  | { kind: "blanks" }
  | { kind: "marker"; text: string }
  | { kind: "free"; name?: string }
  | { kind: "fixed" | "semi-fixed"; name?: string; start: number; end: number }
);

/** Each list starts a new line of the output file, with a line advance or a marker. */
export type Instructions = Instruction[][];

const nameOf = (text: string): string | undefined => (text.toLowerCase() === "dum" ? undefined : text);

function instructionOf(word: string, marker: string, place: Place): Instruction {
  if (word.startsWith(marker)) {
    if (word.length < 3 || !word.endsWith(marker))
      throw new InputError(`a marker needs some text, and a closing ${marker}`, place);
    return { kind: "marker", text: word.slice(1, -1), place };
  }
  if (/^w$/i.test(word)) return { kind: "blanks", place };
  const move = /^([lt])0*([1-9]\d{0,8})$/i.exec(word);
  if (move) return { kind: /l/i.test(move[1]) ? "lines" : "tab", count: Number(move[2]), place };
  const free = /^!\s*([^!\s]+)\s*!$/.exec(word);
  if (free) return { kind: "free", name: nameOf(free[1]), place };
  const [, fixed, semiFixed, first, last] = /^(?:\[(.+)\]|\((.+)\))(\d{1,9}):(\d{1,9})$/.exec(word) ?? [];
  const [start, end] = [Number(first) - 1, Number(last)];
  if (start >= 0 && end > start)
    return { kind: fixed ? "fixed" : "semi-fixed", name: nameOf(fixed ?? semiFixed), start, end, place };
  throw new InputError(`${quoted(word)} is not an instruction`, place);
}

export function readInstructions(file: string, namedAt?: Place): Instructions {
  const [first, ...lines] = decodeText(readInput(file, namedAt)).split("\n");
  const marker = /^\s*[pj]if\s+([^\sa-z\d![\]():&])(\s|$)/i.exec(first)?.[1];
  if (!marker)
    throw new InputError("an instruction file starts with pif and its marker, such as pif ~", { file, line: 1 });
  const escaped = `\\u${marker.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const words = new RegExp(`${escaped}[^${escaped}]*${escaped}?|![^!${escaped}]*!|[^\\s${escaped}]+`, "g");
  const lists: Instructions = [];
  lines.forEach((text, index) => {
    const place = { file, line: index + 2 };
    const goesOn = /^\s*&/.test(text);
    const list = (text.replace(/^\s*&/, "").match(words) ?? []).map((word) => instructionOf(word, marker, place));
    if (goesOn && lists.length) for (const instruction of list) lists.at(-1)!.push(instruction);
    else if (list[0]?.kind === "lines" || list[0]?.kind === "marker") lists.push(list);
    else if (list.length) throw new InputError("a line of instructions starts with a line advance or a marker", place);
  });
  return lists;
}

/** The observations that some instructions read. */
export const namedReads = (instructions: Instructions): { name: string; place: Place }[] =>
  instructions.flat().flatMap((item) => ("name" in item && item.name ? [{ name: item.name, place: item.place }] : []));
