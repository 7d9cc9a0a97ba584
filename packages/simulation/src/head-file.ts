import { InputError } from "@adj/base";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { checkInputFile } from "./paths.js";

/** One layer of one time step. Numbers count from 1, and the layer of a whole cross-section is -1. */
export interface HeadRecord {
  period: number;
  step: number;
  totalTime: number;
  columns: number;
  rows: number;
  layer: number;
  /** Where its values start. */
  offset: number;
}

interface Layout {
  /** The bytes of the length that some compilers put on both sides of a record. */
  marker: 0 | 4 | 8;
  size: 4 | 8;
}

const LAYOUTS = ([0, 4, 8] as const).flatMap((marker) => ([4, 8] as const).map((size): Layout => ({ marker, size })));
const LABEL_BYTES = 16;
const headerBytes = ({ marker, size }: Layout): number => 20 + LABEL_BYTES + 2 * size + 2 * marker;

/** A binary head file of any MODFLOW. Only its index is held, as it can be larger than memory. */
export class HeadFile {
  readonly records: HeadRecord[] = [];
  readonly realBytes: number;

  constructor(readonly path: string) {
    checkInputFile(path);
    this.realBytes = this.withFile((read, length) => {
      const layout = LAYOUTS.find((choice) => parseHeader(read(0, headerBytes(choice)), choice));
      if (!layout) throw this.error("this is not a binary head file of MODFLOW");
      for (let at = 0; at < length;) {
        const header = parseHeader(read(at, headerBytes(layout)), layout);
        const offset = at + headerBytes(layout) + layout.marker;
        const end = header ? offset + header.columns * header.rows * layout.size + layout.marker : Infinity;
        if (!header || end > length) throw this.error(`the file is cut or damaged at byte ${at}`);
        if (header.label === "HEAD") this.records.push({ ...header, offset });
        at = end;
      }
      return layout.size;
    });
    if (!this.records.length) throw this.error("it holds other arrays than heads");
  }

  error(reason: string): InputError {
    return new InputError(reason, { file: this.path });
  }

  values({ offset, columns, rows }: HeadRecord): Float32Array | Float64Array {
    const length = columns * rows * this.realBytes;
    const bytes = this.withFile((read) => read(offset, length));
    if (bytes.length < length) throw this.error("the file has changed during the run");
    return new (this.realBytes === 4 ? Float32Array : Float64Array)(bytes.buffer as ArrayBuffer, 0, columns * rows);
  }

  private withFile<Result>(use: (read: (at: number, length: number) => Buffer, length: number) => Result): Result {
    let descriptor: number;
    try {
      descriptor = openSync(this.path, "r");
    } catch (error) {
      throw this.error(`cannot read it: ${(error as Error).message}`);
    }
    try {
      return use((at, length) => {
        const bytes = Buffer.alloc(length);
        return bytes.subarray(0, readSync(descriptor, bytes, 0, length, at));
      }, fstatSync(descriptor).size);
    } finally {
      closeSync(descriptor);
    }
  }
}

/** KSTP, KPER, PERTIM, TOTIM, a label, NCOL, NROW and ILAY. Undefined if the bytes are not that in this layout. */
function parseHeader(bytes: Buffer, layout: Layout): (Omit<HeadRecord, "offset"> & { label: string }) | undefined {
  const { marker, size } = layout;
  if (bytes.length < headerBytes(layout)) return undefined;
  if (marker && bytes.readInt32LE(0) !== headerBytes(layout) - 2 * marker) return undefined;
  const labelAt = marker + 8 + 2 * size;
  const label = bytes.toString("latin1", labelAt, labelAt + LABEL_BYTES);
  const [step, period] = [0, 4].map((at) => bytes.readInt32LE(marker + at));
  const [columns, rows, layer] = [0, 4, 8].map((at) => bytes.readInt32LE(labelAt + LABEL_BYTES + at));
  if (!/^ *[A-Z][ -~]*$/i.test(label) || Math.min(step, period, columns, rows) < 1) return undefined;
  const totalTime = size === 4 ? bytes.readFloatLE(labelAt - size) : bytes.readDoubleLE(labelAt - size);
  return { step, period, totalTime, label: label.trim().toUpperCase(), columns, rows, layer };
}
