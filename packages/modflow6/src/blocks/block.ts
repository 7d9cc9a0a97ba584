import { InputError, type Place } from "@adj/base";
import { type Line, TextReader } from "@adj/fortran";
import type { FileContent } from "./file-content.js";
import type { FileName, InputFiles } from "./input-files.js";

const [LETTER_E, LETTER_O] = Buffer.from("eo");

/** The lines between BEGIN and END. They are read from the file each time that they are asked for. */
export class Block {
  constructor(
    /** In upper case. */
    readonly name: string,
    /** Of the BEGIN line. */
    readonly place: Required<Place>,
    private readonly beginning: string,
    private readonly content: FileContent,
    private readonly range: readonly [number, number],
    readonly files: InputFiles,
  ) {}

  /** The BEGIN line, after the block's name. */
  header(): Line {
    const line = new TextReader(this.beginning, this.place.file, { firstLine: this.place.line }).line("BEGIN");
    line.keyword();
    line.keyword();
    return line;
  }

  error(reason: string): InputError {
    return new InputError(reason, this.place);
  }

  /** The block's own text, where OPEN/CLOSE is not followed. */
  text(): TextReader {
    const { file, line } = this.place;
    return new TextReader(this.content.read(...this.range), file, { firstLine: line + 1, moreComments: true });
  }

  /** Each line, with those of OPEN/CLOSE files in their place. Binary files go to `readBinary`, or are refused. */
  *lines(readBinary?: (name: FileName) => void): Generator<Line> {
    const text = this.text();
    for (let line = text.optionalLine(); line; line = text.optionalLine()) {
      if ((line.nextByte | 32) !== LETTER_O || !line.accept("OPEN/CLOSE")) {
        yield line;
        continue;
      }
      const name = this.files.name(line);
      const words = line.keywords();
      if (words.includes("SFAC")) throw line.error("MODFLOW 6 has no SFAC for lists");
      if (!words.includes("(BINARY)")) yield* linesToEnd(this.files.text(name));
      else if (readBinary) readBinary(name);
      else throw line.error(`the ${this.name} block of this package cannot be a binary file`);
    }
  }
}

function* linesToEnd(text: TextReader): Generator<Line> {
  for (let line = text.optionalLine(); line; line = text.optionalLine()) {
    if ((line.nextByte | 32) === LETTER_E && line.peek() === "END") return;
    yield line;
  }
}
