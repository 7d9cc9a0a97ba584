import { cellValues, Columns, type SelectedParameter } from "@adj/adjoint";
import { checkLimit, InputError, type Warn } from "@adj/base";
import {
  cellCount,
  type FlowModel,
  type GridShape,
  mapFeatures,
  selectParameters,
  type Simulation,
} from "@adj/simulation";
import type { DistributedParameter, SensitivityGrid, SensitivityHeader } from "../sensitivities.js";
import type { ReadOptions } from "./format.js";

const sizeOf = ({ layers, rows, columns }: GridShape): string => `${layers},${rows},${columns}`;

export function gridOption({ grid, model }: ReadOptions): SensitivityGrid | undefined {
  if (grid) checkLimit("cells", cellCount(grid));
  if (!model) return grid;
  if (grid && sizeOf(grid) !== sizeOf(model.grid)) {
    throw new InputError(`the grid given is ${sizeOf(grid)}, but the model's is ${sizeOf(model.grid)}`);
  }
  return sensitivityGrid(model);
}

export function sensitivityGrid({ grid, model }: FlowModel): SensitivityGrid {
  const { cellOfNode, ...shape } = grid;
  const count = cellCount(grid);
  const [active, tops, bottoms] = [new Uint8Array(count), new Float32Array(count), new Float32Array(count)];
  cellOfNode.forEach((cell, node) => {
    active[cell] = 1;
    tops[cell] = model.nodes.top[node];
    bottoms[cell] = model.nodes.bottom[node];
  });
  const features = mapFeatures(model, grid);
  return { ...shape, active, tops, bottoms, ...(features.length > 0 && { features }) };
}

/** Adds what the source lacks and the options supply. What the source holds is never replaced. */
export function complete(header: SensitivityHeader, { grid, model, warn }: ReadOptions): SensitivityHeader {
  if (!grid) return header;
  if (header.grid && sizeOf(header.grid) !== sizeOf(grid)) {
    throw new InputError(`the source's grid is ${sizeOf(header.grid)}, but the one given is ${sizeOf(grid)}`);
  }
  const withGrid = { ...header, grid: header.grid?.columnWidths ? header.grid : { ...grid, ...header.grid } };
  if (!model || header.job !== undefined) return withGrid;

  const found = parametersOf(model, [...header.lumped, ...header.distributed], warn);
  return {
    ...withGrid,
    lumped: header.lumped.map((entry) => {
      const { parameter, logarithmic } = found.get(entry.name) ?? {};
      return { name: entry.name, type: parameter?.type, value: parameter?.value, logarithmic, ...(entry as object) };
    }),
    distributed: header.distributed.map((entry) => {
      const selected = found.get(entry.name);
      return selected
        ? { logarithmic: selected.logarithmic, ...entry, cellValues: valuesIn(entry, selected, grid) }
        : entry;
    }),
  };
}

/** By the source's names. Whether each is logarithmic is taken from the model's ADJ file. */
function parametersOf(model: Simulation, entries: { name: string }[], warn: Warn): Map<string, SelectedParameter> {
  const marked = model.job.parameters?.filter(({ logarithmic }) => logarithmic).map(({ name }) => name.toUpperCase());
  const found = new Map<string, SelectedParameter>();
  const unknown: string[] = [];
  for (const name of new Set(entries.map((entry) => entry.name))) {
    try {
      const [selected] = selectParameters(model, [name]).lumped;
      found.set(name, { ...selected, logarithmic: selected.logarithmic || !!marked?.includes(name.toUpperCase()) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unknown.push(name);
    }
  }
  const logarithmic = [...found].filter(([, selected]) => selected.logarithmic).map(([name]) => name);
  if (unknown.length > 0) warn(`the model has no parameter named ${unknown.join(", ")}`);
  if (logarithmic.length > 0) warn(`as the model says, these are taken to be logarithmic: ${logarithmic.join(", ")}`);
  return found;
}

function valuesIn(entry: DistributedParameter, selected: SelectedParameter, grid: GridShape): Float64Array {
  if (entry.cellValues) return entry.cellValues;
  const [columns] = new Columns({ lumped: [selected], distributed: [0] }).distributed;
  const everyCell = new Float64Array(cellCount(grid));
  cellValues(columns).forEach((value, at) => (everyCell[columns.cells[at]] = value));
  return entry.cells ? Float64Array.from(entry.cells, (cell) => everyCell[cell]) : everyCell;
}
