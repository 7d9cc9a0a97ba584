import { InputError, type Warn } from "@adj/base";
import type { ParameterSummary } from "../../sensitivities.js";
import { lineFormat } from "./layout.js";

export interface LumpedFileOptions {
  /** IADJFM, from 1 to 21. */
  format: number;
  /** IADJSCL: the change for one percent of each parameter's value. */
  scaled: boolean;
  /** IADJPC. */
  withNames: boolean;
  /** The 2007 program's layout and scaling, in place of the guide's. */
  like2007?: boolean;
  warn: Warn;
}

export const LUMPED_FILE = "the lumped file";

export function valueToScaleBy({ name, value }: ParameterSummary): number {
  if (value !== undefined) return value;
  throw new InputError(`scaling needs the value of ${name}, which the source does not hold: give --model`);
}

/** Counts the values that did not fit their field, for one warning at the end. */
export class Overflows {
  private count = 0;
  private first?: string;

  constructor(private readonly format: number) {}

  add(value: number, observation: string, parameter: string): void {
    this.count++;
    this.first ??= `${value.toPrecision(6)} for ${observation} and ${parameter}`;
  }

  report(warn: Warn): void {
    if (!this.count) return;
    warn(
      `${LUMPED_FILE} has asterisks for ${this.count} of its values, such as ${this.first}, which do not fit ` +
        `${lineFormat(this.format).descriptor} (IADJFM ${this.format}). IADJFM 2 holds any value`,
    );
  }
}
