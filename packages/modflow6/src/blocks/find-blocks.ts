import { describePlace, InputError } from "@adj/base";
import { Block } from "./block.js";
import { CHUNK_BYTES, type FileContent, openContent } from "./file-content.js";
import type { FileName, InputFiles } from "./input-files.js";

const [NEWLINE, SPACE, COMMA, LETTER_B, LETTER_E, BYTE_ORDER_MARK] = Buffer.from("\n ,be\xEF", "latin1");

interface Mark {
  begins: boolean;
  name: string;
  text: string;
  line: number;
  start: number;
  end: number;
}

/** The blocks of a file, in order. As in MODFLOW 6, text between them is a remark, and the last stress period ends the file. */
export function findBlocks(fileName: FileName, files: InputFiles): Block[] {
  const content = openContent(fileName, files);
  const file = fileName.path;
  const blocks: Block[] = [];
  let open: Mark | undefined;
  let hasEnded = false;
  const unended = ({ name, line }: Mark): InputError =>
    new InputError(`the ${name} block that begins here has no END ${name}`, { file, line });
  for (const mark of marks(content)) {
    const place = { file, line: mark.line };
    if (hasEnded) {
      if (mark.begins && mark.name !== "PERIOD") {
        files.warn(`${describePlace(place)}: the rest of the file follows the last stress period, and is not read`);
      }
      break;
    } else if (open) {
      if (mark.begins || mark.name !== open.name) throw unended(open);
      blocks.push(new Block(open.name, { file, line: open.line }, open.text, content, [open.end, mark.start], files));
      hasEnded = open.name === "PERIOD" && blocks.at(-1)!.header().integer("the stress period") >= files.periodCount;
      open = undefined;
    } else if (mark.begins) {
      if (!mark.name) throw new InputError("expected the name of a block after BEGIN", place);
      open = mark;
    } else if (mark.name) {
      throw new InputError(`END ${mark.name} has no BEGIN`, place);
    }
  }
  if (open) throw unended(open);
  return blocks;
}

/** The BEGIN and END lines. */
function* marks(content: FileContent): Generator<Mark> {
  let line = 0;
  for (let offset = 0, size = CHUNK_BYTES; offset < content.length;) {
    const chunk = content.read(offset, Math.min(offset + size, content.length));
    const whole = offset + chunk.length === content.length ? chunk.length : chunk.lastIndexOf(NEWLINE) + 1;
    if (whole === 0) size *= 2;
    for (let start = 0, end; start < whole; start = end) {
      end = chunk.indexOf(NEWLINE, start) + 1 || whole;
      line++;
      let first = start;
      while (first < end && (chunk[first] <= SPACE || chunk[first] === COMMA)) first++;
      const letter = chunk[first] | 32;
      if (first === end || (letter !== LETTER_B && letter !== LETTER_E && letter !== BYTE_ORDER_MARK)) continue;
      const text = chunk.toString("utf8", first, end);
      const match = /^\s*(?:(begin)|end)(?:[\s,]+['"]?([^\s,'"#!]*)|$)/i.exec(text);
      if (!match) continue;
      const name = (match[2] ?? "").toUpperCase().slice(0, 40);
      yield { begins: match[1] !== undefined, name, text, line, start: offset + start, end: offset + end };
    }
    offset += whole;
  }
}
