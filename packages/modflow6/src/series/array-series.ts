import type { TimeStep } from "@adj/flow";
import { fillArray } from "../blocks/arrays.js";
import { BlockFile } from "../blocks/block-file.js";
import type { Block } from "../blocks/block.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import type { ModelCells } from "../package/cells.js";
import { sharesAt, type Timeline } from "./timeline.js";

const ATTRIBUTES = { NAME: "word", METHOD: ["STEPWISE", "LINEAR"], SFAC: "real", AUTODEALLOCATE: "ignored" } as const;

/** A TAS6 file. It holds only the arrays that the latest step needed. */
export class ArraySeries {
  readonly name: string;
  private readonly timeline: Timeline;
  private readonly factor: number;
  private readonly blocks: Block[];
  private arrays = new Map<number, Float64Array>();
  private last?: { key: string; values: Float64Array };

  constructor(
    fileName: FileName,
    files: InputFiles,
    private readonly cells: ModelCells,
  ) {
    const file = new BlockFile(fileName, { blocks: ["ATTRIBUTES", "TIME"] }, files);
    const attributes = file.keywords("ATTRIBUTES", ATTRIBUTES);
    this.name = attributes.required("NAME").toUpperCase();
    this.factor = attributes.SFAC ?? 1;
    this.blocks = file.blocks("TIME");
    const times = this.blocks.map((block) => block.header().real("the time"));
    const early = times.findIndex((time, index) => time < times[index - 1]);
    if (early >= 0) throw this.blocks[early].error(`the time ${times[early]} is earlier than the one before it`);
    const method = attributes.required("METHOD");
    this.timeline = { name: this.name, place: { file: file.path }, method, times, extended: false };
  }

  /** The same array for as long as the values stay the same. */
  at(step: TimeStep): Float64Array {
    const shares = [...sharesAt(this.timeline, step)];
    const key = shares.join();
    if (this.last?.key === key) return this.last.values;
    this.arrays = new Map(shares.map(([record]) => [record, this.arrays.get(record) ?? this.read(record)]));
    const values = new Float64Array(this.size);
    for (const [record, share] of shares) {
      const array = this.arrays.get(record)!;
      for (let cell = 0; cell < values.length; cell++) values[cell] += share * this.factor * array[cell];
    }
    this.last = { key, values };
    return values;
  }

  private get size(): number {
    return this.cells.count / this.cells.layers;
  }

  private read(record: number): Float64Array {
    const block = this.blocks[record];
    const values = new Float64Array(this.size);
    fillArray(block.text(), values, this.name, block.files, this.cells.columns);
    return values;
  }
}
