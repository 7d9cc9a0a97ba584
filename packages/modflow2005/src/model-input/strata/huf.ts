import { indicesWhere, InputError } from "@adj/base";
import { THINNEST_SLICE, type StrataTable } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { describeCell } from "@adj/simulation";
import { lpfUnit } from "../aquifer/layer-units.js";
import type { AquiferProperties } from "../aquifer/properties.js";
import type { Context } from "../context.js";
import { readHufFile, type HufFile } from "./huf-file.js";
import { sliceValues, type Share } from "./slice-values.js";
import { cutSlices, sliceOf, stratumOf, type Slices } from "./slices.js";
import { startingLevel, storingThicknesses, wetAtStart } from "./starting-state.js";

export function readHuf(reader: TextReader, context: Context): AquiferProperties {
  const { dis } = context;
  const bed = dis.layers.findIndex(({ bedBelow }) => bedBelow);
  if (bed >= 0)
    throw reader.error(
      `with HUF2, the quasi-3D bed under layer ${bed + 1} is not supported: make it a hydrogeologic unit`,
    );
  const file = readHufFile(reader, context);
  wetAtStart(file, context);
  const slices = cutSlices(file, context);
  const { inputs, shares } = sliceValues(file, slices, context);
  checkStorage(file, slices, shares, context);

  const size = dis.shape.rows * dis.shape.columns;
  const means = meanConductivities(slices, inputs.conductivity, context);
  const layers = file.convertible.map((isConvertible, layer) => ({
    unit: lpfUnit(Number(isConvertible), new Set()),
    anisotropy: 1,
    planes: {
      conductivity: { values: means.subarray(layer * size, (layer + 1) * size), item: "HK", place: file.place },
    },
    wetting: file.thresholds[layer],
  }));
  return {
    layers,
    clusters: [],
    leaks: (layer, position) => !file.thresholds[layer] && leaksDown(layer * size + position, file, slices, context),
    wetting: file.wetting,
    dryHead: file.dryHead,
    marksDryHeads: false,
    makeTable: (nodeOfCell, index) => strataTable(file, slices, inputs, shares, { nodeOfCell, index }, context),
  };
}

/** Of full cells. They decide which cells take part, and give the solver its scales. */
function meanConductivities(
  { cells, top, bottom }: Slices,
  conductivity: Float64Array,
  { basic, dis }: Context,
): Float64Array {
  const size = dis.shape.rows * dis.shape.columns;
  const means = new Float64Array(basic.ibound.length);
  cells.forEach((cell, slice) => {
    const [layer, thickness] = [dis.layers[Math.floor(cell / size)], top[slice] - bottom[slice]];
    if (thickness >= THINNEST_SLICE)
      means[cell] +=
        (conductivity[slice] * thickness) / (layer.top.values[cell % size] - layer.bottom.values[cell % size]);
  });
  return means;
}

/** MODFLOW keeps a cell without conductivity only if a unit joins it to the cell below. */
function leaksDown(cell: number, file: HufFile, { first, top, bottom }: Slices, context: Context): boolean {
  const { shape, layers } = context.dis;
  const size = shape.rows * shape.columns;
  if (cell + size >= first.length - 1 || startingLevel(file, context, cell + size) === -Infinity) return false;
  const centre = (own: number): number => {
    const layer = layers[Math.floor(own / size)];
    return (layer.top.values[own % size] + layer.bottom.values[own % size]) / 2;
  };
  return (
    bottom.subarray(first[cell], first[cell + 1]).some((level) => level < centre(cell)) ||
    top.subarray(first[cell + size], first[cell + size + 1]).some((level) => level > centre(cell + size))
  );
}

function checkStorage(file: HufFile, slices: Slices, shares: Share[], context: Context): void {
  const { basic, dis, note } = context;
  if (!dis.transient) return;
  const has = (input: string): boolean => shares.some((share) => share.input === input);
  const hasConvertible = file.convertible.includes(true);
  if (hasConvertible ? !has("storage") || !has("specificYield") : !has("storage") && !has("specificYield")) {
    const needed = hasConvertible ? "with a convertible layer needs SS and SY parameters" : "needs SS parameters";
    throw new InputError(`a transient model ${needed}`, file.place);
  }
  if (hasConvertible && has("surfaceYield"))
    note(file.place, "with a convertible layer, SYTP has no effect, as in MODFLOW");
  if (dis.periods[0].steady) return;
  const size = dis.shape.rows * dis.shape.columns;
  const brimful = slices.cells.find((cell) => {
    const layer = Math.floor(cell / size);
    const isAtTop = basic.startingHeads[cell] === dis.layers[layer].top.values[cell % size];
    return isAtTop && file.convertible[layer] && basic.ibound[cell] > 0;
  });
  if (brimful === undefined) return;
  const example = describeCell(dis.shape, brimful);
  note(
    file.place,
    `as in MODFLOW, a cell whose starting head is exactly its top has no specific yield in the first step, as at ${example}`,
  );
}

/** Keeps the slices of cells that are nodes, and gives the parameters their parts. */
function strataTable(
  file: HufFile,
  slices: Slices,
  inputs: StrataTable["inputs"],
  shares: Share[],
  { nodeOfCell, index }: { nodeOfCell: Int32Array; index: number },
  context: Context,
): StrataTable {
  const size = file.ground.length;
  const kept = indicesWhere(slices.cells.length, (slice) => nodeOfCell[slices.cells[slice]] >= 0);
  const entryOf = new Int32Array(slices.cells.length).fill(-1);
  kept.forEach((slice, entry) => (entryOf[slice] = entry));
  for (const { parameter, input, slices: own, multipliers } of shares) {
    const places = indicesWhere(own.length, (n) => entryOf[own[n]] >= 0);
    parameter.parts.push({
      table: index,
      input,
      entries: places.map((n) => entryOf[own[n]]),
      multipliers: Float64Array.from(places, (n) => multipliers[n]),
      cells: places.map((n) => slices.cells[own[n]]),
    });
  }
  const take = (values: Float64Array): Float64Array => Float64Array.from(kept, (slice) => values[slice]);
  const nodes = kept.map((slice) => nodeOfCell[slices.cells[slice]]);
  const firstSlice = new Int32Array(nodeOfCell.findLast((node) => node >= 0)! + 2);
  for (const node of nodes) firstSlice[node + 1]++;
  for (let node = 1; node < firstSlice.length; node++) firstSlice[node] += firstSlice[node - 1];
  const hasSurfaceYield = !file.convertible.includes(true) && shares.some(({ input }) => input === "surfaceYield");
  return {
    kind: "strata",
    nodes,
    inputs: Object.fromEntries(Object.entries(inputs).map(([name, values]) => [name, take(values)])) as typeof inputs,
    firstSlice,
    top: take(slices.top),
    bottom: take(slices.bottom),
    ground: Float64Array.from(kept, (slice) => file.ground[slices.cells[slice] % size]),
    below: kept.map((slice) => entryOf[sliceOf(slices, slices.cells[slice] + size, slices.stratum[slice])] ?? -1),
    isRatio: Uint8Array.from(kept, (slice) => Number(stratumOf(file, slices, slice).verticalRatio !== 0)),
    storingThickness: take(storingThicknesses(file, slices, hasSurfaceYield, context)),
  };
}
