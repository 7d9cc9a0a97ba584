import { InputError, suggestion } from "@adj/base";
import type { Block } from "./block.js";
import { findBlocks } from "./find-blocks.js";
import type { FileName, InputFiles } from "./input-files.js";
import { type KeywordFormat, type Keywords, readKeywords } from "./keywords.js";

/** What a kind of file may hold. Anything else in it is an error. */
export interface FileFormat {
  readonly options?: KeywordFormat;
  readonly dimensions?: KeywordFormat;
  /** The other blocks, in upper case. */
  readonly blocks?: readonly string[];
}

/** One input file of MODFLOW 6. Options and dimensions are read at once, and other blocks when they are asked for. */
export class BlockFile<const Format extends FileFormat = FileFormat> {
  readonly path: string;
  readonly options: Keywords<NonNullable<Format["options"]>>;
  readonly dimensions: Keywords<NonNullable<Format["dimensions"]>>;
  private readonly all: Block[];

  constructor(
    name: FileName,
    format: Format,
    readonly files: InputFiles,
  ) {
    this.path = name.path;
    this.all = findBlocks(name, files);
    const known = ["OPTIONS", ...(format.dimensions ? ["DIMENSIONS"] : []), ...(format.blocks ?? [])];
    for (const block of this.all) {
      if (!known.includes(block.name) && !block.text().atEnd)
        throw block.error(`unknown block ${block.name}.${suggestion(block.name, known)}`);
    }
    this.options = this.keywords("OPTIONS", (format.options ?? {}) as NonNullable<Format["options"]>);
    this.dimensions = this.keywords("DIMENSIONS", (format.dimensions ?? {}) as NonNullable<Format["dimensions"]>);
  }

  error(reason: string): InputError {
    return new InputError(reason, { file: this.path });
  }

  /** Every block of a name that may be repeated. */
  blocks(name: string): Block[] {
    return this.all.filter((block) => block.name === name);
  }

  optionalBlock(name: string): Block | undefined {
    const [block, second] = this.blocks(name);
    if (second) throw second.error(`the ${name} block is already there, at line ${block.place.line}`);
    return block;
  }

  block(name: string): Block {
    const block = this.optionalBlock(name);
    if (!block) throw this.error(`the ${name} block is missing`);
    return block;
  }

  keywords<const Known extends KeywordFormat>(name: string, format: Known): Keywords<Known> {
    return readKeywords(this.optionalBlock(name), format, name, this.path);
  }

  /** The PERIOD blocks, by stress period from 0. */
  periods(): Map<number, Block> {
    const periods = new Map<number, Block>();
    let last = 0;
    for (const block of this.blocks("PERIOD")) {
      const period = block.header().integer("the number of the stress period");
      if (period <= last) throw block.error(`PERIOD ${period} is out of order: the numbers must rise, from 1`);
      periods.set(period - 1, block);
      last = period;
    }
    return periods;
  }
}
