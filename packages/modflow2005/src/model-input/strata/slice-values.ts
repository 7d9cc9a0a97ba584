// Gives the slices their values from HUF2's parameters.
import type { Parameter } from "@adj/adjoint";
import { InputError } from "@adj/base";
import type { StrataTable, StratumInput } from "@adj/flow";
import { describeCell } from "@adj/simulation";
import type { Context } from "../context.js";
import type { HufFile, StratumCluster } from "./huf-file.js";
import { sliceOf, stratumOf, type Slices } from "./slices.js";
import { highestCells, startingLevel } from "./starting-state.js";

/** What one cluster adds to. */
export interface Share {
  parameter: Parameter;
  input: StratumInput;
  slices: number[];
  multipliers: number[];
}

type Inputs = StrataTable["inputs"];

export function sliceValues(file: HufFile, slices: Slices, context: Context): { inputs: Inputs; shares: Share[] } {
  const zeros = (): Float64Array => new Float64Array(slices.cells.length);
  const inputs: Inputs = {
    conductivity: zeros(),
    anisotropy: zeros(),
    verticalConductivity: zeros(),
    decay: zeros(),
    storage: zeros(),
    specificYield: zeros(),
    surfaceYield: zeros(),
  };
  const highest = highestCells(file, context);
  const shares = file.clusters.map((cluster) => shareOf(cluster, file, slices, highest));
  shares.forEach(({ parameter, input, slices: own, multipliers }, index) =>
    own.forEach((slice, n) => {
      if (parameter.type === "VANI" && inputs[input][slice] !== 0) {
        const where = describeCell(context.dis.shape, slices.cells[slice]);
        throw file.clusters[index].cluster.line.error(
          `${parameter.name} adds to another parameter at ${where}, which VANI cannot`,
        );
      }
      inputs[input][slice] += parameter.value * multipliers[n];
    }),
  );
  slices.cells.forEach((_, slice) => {
    const { anisotropy, verticalRatio } = stratumOf(file, slices, slice);
    inputs.anisotropy[slice] ||= Math.max(anisotropy, 0);
    inputs.verticalConductivity[slice] ||= Math.max(verticalRatio, 0);
  });
  checkValues(file, slices, inputs, context);
  return { inputs, shares };
}

/** MODFLOW passes over a negative multiplier, and lets the unit's own anisotropy stand for one of 0. */
function shareOf(
  { parameter, input, stratum, cluster }: StratumCluster,
  file: HufFile,
  slices: Slices,
  highest: Int32Array,
): Share {
  const share: Share = { parameter, input, slices: [], multipliers: [] };
  if (!stratum && file.convertible.includes(true)) return share;
  const index = stratum ? file.strata.indexOf(stratum) : -1;
  const keepsZeros = input !== "anisotropy" && input !== "verticalConductivity";
  const add = (slice: number, multiplier: number): void => {
    if (slice < 0) return;
    share.slices.push(slice);
    share.multipliers.push(multiplier);
  };
  cluster.positions.forEach((position, n) => {
    const multiplier = cluster.multipliers[n];
    if (position === cluster.positions[n - 1]) return;
    if (!stratum) {
      const cell = highest[position];
      if (cell >= 0 && slices.first[cell] < slices.first[cell + 1]) add(slices.first[cell], multiplier);
    } else if (multiplier > 0 || (multiplier === 0 && keepsZeros)) {
      for (let cell = position; cell + 1 < slices.first.length; cell += highest.length)
        add(sliceOf(slices, cell, index), multiplier);
    }
  });
  return share;
}

const TYPE_NAMES: [StratumInput, string][] = [
  ["conductivity", "HK"],
  ["anisotropy", "HANI"],
  ["verticalConductivity", "VK or VANI"],
  ["storage", "SS"],
  ["specificYield", "SY"],
  ["surfaceYield", "SYTP"],
];

function checkValues(file: HufFile, slices: Slices, inputs: Inputs, context: Context): void {
  const fault = (slice: number, reason: string): InputError => {
    const { name, place } = stratumOf(file, slices, slice);
    return new InputError(
      `in the unit ${name} at ${describeCell(context.dis.shape, slices.cells[slice])}, ${reason}`,
      place,
    );
  };
  for (const [input, type] of TYPE_NAMES) {
    const slice = inputs[input].findIndex((value) => !(value >= 0 && value < Infinity));
    if (slice >= 0) throw fault(slice, `${type} is ${inputs[input][slice]}, but must be finite and not negative`);
  }
  slices.cells.forEach((_, slice) => {
    const isRatio = stratumOf(file, slices, slice).verticalRatio !== 0;
    if (
      inputs[isRatio ? "conductivity" : "verticalConductivity"][slice] === 0 &&
      isCrossed(slice, file, slices, context)
    )
      throw fault(
        slice,
        `no parameter gives ${isRatio ? "HK" : "VK"} a value above 0, so there is no vertical conductance`,
      );
  });
}

/** True if it lies between the centres of two cells that are wet at the start. */
function isCrossed(slice: number, file: HufFile, slices: Slices, context: Context): boolean {
  const { shape, layers } = context.dis;
  const [size, cell] = [shape.rows * shape.columns, slices.cells[slice]];
  const layer = Math.floor(cell / size);
  const level = startingLevel(file, context, cell);
  if (level === -Infinity) return false;
  const { top, bottom } = layers[layer];
  const centre = (level + bottom.values[cell % size]) / 2;
  const isWet = (step: number): boolean =>
    layer + step in layers && startingLevel(file, context, cell + step * size) > -Infinity;
  return (
    (isWet(1) && slices.bottom[slice] < centre) ||
    (isWet(-1) && level === top.values[cell % size] && slices.top[slice] > centre)
  );
}
