import { resolve } from "node:path";
import { withOverlay, type LoadedSimulation, type Overlay, type Simulation } from "@adj/simulation";
import { fieldText, fitted } from "../files/number-text.js";
import type { Field, WrittenFile, WrittenFiles } from "../files/written-files.js";
import type { Move } from "./sparse-slopes.js";

/** Of the value, or absolute for 0. Far above rounding, and too small to upset a reader's checks. */
const STEP = 1e-5;

/** The files at PARVAL1. `onRead` is told of each that a reader takes. */
export function overlayOf(files: WrittenFiles, onRead?: (file: WrittenFile) => void): Overlay {
  return new Map(
    [...files.byPath].map(([path, file]) => {
      let bytes: Buffer | undefined;
      const content = (): Buffer => {
        onRead?.(file);
        return (bytes ??= Buffer.from(file.text()));
      };
      return [path, content];
    }),
  );
}

/** The nearest value that the field can hold, at least a step beyond another; NaN if there is none near. */
function beyond(start: number, step: number, width: number): number {
  for (let growth = 1; growth < 1 / STEP; growth *= 1.6) {
    const value = fitted(start + growth * step, width);
    if (value !== start) return value;
  }
  return NaN;
}

/** Reads the model again and again, with some fields of its files a little changed. */
export class Readings {
  readonly fields: Field[] = [];
  /** For each move, the value of every field. */
  private values: Float64Array[] = [];
  private texts: string[][] = [];
  private readonly indices = new Map<WrittenFile, Int32Array>();

  constructor(
    private readonly read: () => LoadedSimulation,
    private readonly overlay: Overlay,
    files: Iterable<WrittenFile>,
  ) {
    const known = new Map<Field, number>();
    for (const file of files) {
      for (const field of file.fields) if (!known.has(field)) known.set(field, this.fields.push(field) - 1);
      this.indices.set(
        file,
        Int32Array.from(file.fields, (field) => known.get(field)!),
      );
    }
    this.aim(1);
  }

  /** Makes all steps go up or down. */
  aim(direction: 1 | -1): void {
    const { fields } = this;
    const stepOf = (n: number): number =>
      direction * STEP * (Math.abs(fields[n].value) || 1) * (1.5 + Math.imul(n + 1, 0x85ebca6b) / 2 ** 32);
    const base = Float64Array.from(fields, ({ value }) => value);
    const first = base.map((value, n) => beyond(value, stepOf(n), fields[n].width));
    this.values = [base, first, first.map((value, n) => beyond(value, stepOf(n), fields[n].width))];
    this.texts = this.values.map(() => new Array<string>(fields.length));
  }

  /** NaN for a field that is too narrow. */
  stepOf(field: number, move: Move): number {
    return this.values[move][field] - this.values[0][field];
  }

  with(moveOf: (field: number) => Move): Simulation {
    const overlay = new Map(this.overlay);
    const textOf = (field: number, move = moveOf(field)): string =>
      (this.texts[move][field] ??= fieldText(this.values[move][field], this.fields[field].width));
    for (const [file, indices] of this.indices) {
      if (!indices.some((field) => moveOf(field))) continue;
      let bytes: Buffer | undefined;
      overlay.set(resolve(file.path), () => (bytes ??= Buffer.from(file.text((_, n) => textOf(indices[n])))));
    }
    return withOverlay(overlay, this.read).simulation;
  }
}
