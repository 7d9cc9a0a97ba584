import { suggestion } from "@adj/base";
import type { Line } from "@adj/fortran";
import type { Note } from "./notes.js";

/** The known words in the rest of a line. MODFLOW looks at every word, in a remark too, and passes over the others. */
export function readOptions(line: Line, known: readonly string[], note: Note): Set<string> {
  const options = new Set<string>();
  let inRemark = false;
  while (!line.atEnd) {
    const word = line.keyword();
    inRemark ||= /^[#!]/.test(word);
    if (known.includes(word)) {
      if (inRemark && !options.has(word))
        note(line.place, `${word} stands in a remark, but is in force, as in MODFLOW`);
      options.add(word);
    } else if (!inRemark && /^[A-Z]{3,30}$/.test(word)) {
      const hint = suggestion(
        word,
        known.filter((option) => option.startsWith(word.slice(0, 2))),
      );
      if (hint) note(line.place, `${word} is no option, and is passed over, as in MODFLOW.${hint}`);
    }
  }
  return options;
}
