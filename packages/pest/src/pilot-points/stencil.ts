import { InputError } from "@adj/base";
import { derived, type Traced } from "../files/traced.js";
import type { PointFile } from "./points.js";

/** The field at one place: constant + Σ weight × value or, if logarithmic, 10^(constant + Σ weight × log10 value). */
export interface Stencil {
  logarithmic: boolean;
  constant: number;
  /** Indices into the file of points. */
  points: number[];
  weights: number[];
}

/** The field's value, and the size against which its rounding counts. */
export function interpolate(stencil: Stencil, { path, points }: PointFile, factorsPath: string): [number, number] {
  const { logarithmic, constant, weights } = stencil;
  let [sum, size] = [constant, Math.abs(constant)];
  stencil.points.forEach((point, at) => {
    const { name, value } = points[point];
    if (logarithmic && !(value > 0))
      throw new InputError(`${name} is ${value}, but ${factorsPath} interpolates its logarithm`, { file: path });
    const term = weights[at] * (logarithmic ? Math.log10(value) : value);
    sum += term;
    size += Math.abs(term);
  });
  return logarithmic ? [10 ** sum, 10 ** sum] : [sum, size];
}

/** The derivative of the field to the stencil's n-th point. */
export const slopeTo = (n: number, stencil: Stencil, { points }: PointFile, field: number): number =>
  stencil.weights[n] * (stencil.logarithmic ? field / points[stencil.points[n]].value : 1);

export function kriged(stencil: Stencil, file: PointFile, factorsPath: string): Traced {
  const [field] = interpolate(stencil, file, factorsPath);
  const terms = stencil.points.map((point) => file.points[point]);
  return derived(field, terms, (n) => slopeTo(n, stencil, file, field));
}
