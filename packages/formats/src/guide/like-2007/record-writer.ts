import { NumberFormat } from "@adj/fortran";
import type { BlockWriter } from "../../io/block-writer.js";

/** A line of a text file is a sequential record of a binary one. The caller reserves room. */
export interface RecordWriter {
  /** Form 1 starts a text line with # where it holds no value. */
  begin(isRemark?: boolean): void;
  integer(value: number, format: NumberFormat): void;
  /** Double precision in a binary file. */
  sensitivity(value: number): void;
  real(value: number, format?: NumberFormat): void;
  name(text: string, width: number, blanksBefore?: number): void;
  end(): void;
}

/** The most that one number takes, with its share of what starts and ends a record. */
export const NUMBER_BYTES = 24;

export function textRecords(out: BlockWriter): RecordWriter {
  const general = new NumberFormat("1PG16.7");
  // Adding 0 turns -0 into 0.
  const real = (value: number, format = general): void => void out.field(format, value + 0);
  return {
    begin: (isRemark) => (isRemark ? out.characters("#", 2) : undefined),
    integer: (value, format) => void out.field(format, value),
    sensitivity: real,
    real,
    name(text, width, blanksBefore = 0) {
      out.characters("", blanksBefore);
      out.characters(text, width);
    },
    end: () => out.newline(),
  };
}

export function binaryRecords(out: BlockWriter): RecordWriter {
  let start = 0;
  return {
    begin: () => void (start = out.at += 4),
    integer: (value) => out.int32(value),
    sensitivity: (value) => out.float64(value),
    real: (value) => out.float32(value),
    name: (text, width) => out.characters(text, width),
    end() {
      out.bytes.writeInt32LE(out.at - start, start - 4);
      out.int32(out.at - start);
    },
  };
}
