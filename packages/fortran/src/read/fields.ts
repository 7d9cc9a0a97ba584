import type { InputError, Place } from "@adj/base";

export type NumberArray = Float64Array | Int32Array;

/**
 * The values of one READ statement, in order. `item` names the value in an error. A value with a `fallback` is
 * optional: the fallback stands in where the line has ended or goes on with a remark.
 */
export interface Fields {
  readonly place: Place;
  integer(item: string, fallback?: number): number;
  real(item: string, fallback?: number): number;
  /** Takes the next value if it is NaN or an infinity, which `real` refuses. */
  acceptGap(): boolean;
  error(reason: string): InputError;
}

export function expected(integer: boolean, item: string, found: string): string {
  return `expected ${integer ? "an integer" : "a finite number"} for ${item}, but found ${found}`;
}
