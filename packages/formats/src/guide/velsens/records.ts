import { closeSync, fstatSync, openSync } from "node:fs";
import { InputError } from "@adj/base";
import { cellCount, describeCell, type GridShape } from "@adj/simulation";
import { readSome } from "../../io/descriptors.js";
import { reading } from "../../io/input-file.js";

/** A cell's faces, in the order of a record: to the next column, to the next row, to the layer below. */
export const FACES = ["right", "front", "lower"] as const;

export interface VelsensLayout {
  grid: GridShape;
  /** Of the whole simulation, steady ones included. */
  steps: number;
  /** Take the 2007 program's records where the file's size leaves the choice. */
  like2007?: boolean;
}

export const recordLength = (grid: GridShape): number => FACES.length * cellCount(grid);

/** The 2007 program's values are double precision, and its records four times as long as they need. */
export const recordBytes2007 = (grid: GridShape): number => 4 * 8 * recordLength(grid);

/** The records of a direct-access VELSENS file. */
export class VelsensRecords {
  readonly count: number;
  readonly like2007: boolean;
  readonly recordBytes: number;
  private readonly descriptor: number;
  private readonly stored: Float32Array | Float64Array;
  private readonly values: Float32Array;

  /** `expected` is the number of measurements and the step of the last, where they are known. */
  constructor(
    readonly path: string,
    readonly layout: VelsensLayout,
    expected?: { measurements: number; lastStep: number },
  ) {
    this.descriptor = reading(path, () => openSync(path, "r"));
    const status = fstatSync(this.descriptor);
    const recordBytes = 4 * recordLength(layout.grid);
    const { grid, steps } = layout;
    const most = expected ? expected.measurements * steps : Infinity;
    const fewest = expected ? most - steps + expected.lastStep + 1 : 1;
    const fits = (count: number): boolean => Number.isInteger(count) && count >= fewest && count <= most;
    // Some compilers leave out the unused rest of the last record.
    const quarters = status.size / (recordBytes2007(grid) / 4);
    const count2007 = (quarters % 4 === 1 ? quarters + 3 : quarters) / 4;
    this.like2007 = fits(count2007) && (!!layout.like2007 || !fits(status.size / recordBytes));
    this.recordBytes = this.like2007 ? recordBytes2007(grid) : recordBytes;
    this.count = this.like2007 ? count2007 : status.size / recordBytes;
    if (!status.isFile() || !fits(this.count)) {
      this.close();
      const record = `${recordBytes} bytes (4 × 3 × ${grid.layers} layers × ${grid.rows} rows × ${grid.columns} columns)`;
      const needed = expected
        ? `${expected.measurements} measurements × ${steps} time steps, in records of ${record}, make ${most * recordBytes} bytes` +
          (fewest < most ? `; it may end early at a whole record, but not before ${fewest * recordBytes}` : "")
        : `it should hold whole records of ${record}`;
      const other = `the 2007 program's records have ${recordBytes2007(grid)} bytes`;
      const fault = status.isFile() ? `it has ${status.size} bytes, but ${needed}; ${other}` : "must be a regular file";
      throw new InputError(fault, { file: path });
    }
    this.values = new Float32Array(recordLength(grid));
    this.stored = this.like2007 ? new Float64Array(this.values.length) : this.values;
  }

  /** Both count from 0. The array is reused by the next call. Undefined past the end of the file. */
  read(measurement: number, step: number): Float32Array | undefined {
    const { stored, values, path } = this;
    const record = measurement * this.layout.steps + step;
    if (record >= this.count) return undefined;
    const bytes = new Uint8Array(stored.buffer);
    for (let done = 0; done < bytes.length;) {
      const got = reading(path, () =>
        readSome(this.descriptor, bytes.subarray(done), record * this.recordBytes + done),
      );
      if (got === 0) throw new InputError(`the file was cut at record ${record + 1} while being read`, { file: path });
      done += got;
    }
    if (stored !== values) values.set(stored);
    for (let at = 0; at < values.length; at++) {
      if (Number.isFinite(values[at])) continue;
      const face = `${FACES[at % 3]} face of ${describeCell(this.layout.grid, Math.floor(at / 3))}`;
      const which = `record ${record + 1} (measurement ${measurement + 1}, time step ${step + 1})`;
      throw new InputError(`${which} holds ${stored[at]} for the ${face}`, { file: path });
    }
    return values;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
