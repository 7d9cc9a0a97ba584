import { append, counted, InputError } from "@adj/base";
import { describeStep, timeSteps, type HeadGuide, type TimeStep } from "@adj/flow";
import type { FlowModel } from "./flow-model.js";
import { findModel, gridModels, nodesOfCells, type ModelGrid } from "./grid.js";
import { HeadFile, type HeadRecord } from "./head-file.js";
import { isFile } from "./paths.js";

/** MODFLOW 6 writes 1e30 for an inactive cell, and -1e30 for a dry one. */
const LEAST_MARK = 1e29;
/** Single precision sums the lengths of many steps no better than this. */
const SAME_TIME = 1e-3;

interface Layer {
  file: HeadFile;
  record: HeadRecord;
  firstCell: number;
}

/** The heads that MODFLOW saved for a model, as a guide for the forward solve. */
export class SavedHeads implements HeadGuide {
  readonly paths: string[];
  private readonly layersOfStep = new Map<number, Layer[]>();
  private readonly nodeOfCell: Int32Array;

  /**
   * @param sources A path for each of the simulation's models in turn, or `MODEL=PATH` for any of them.
   * @param marks What the model's files say is written for a cell without a head.
   */
  constructor(
    sources: readonly string[],
    private readonly flow: FlowModel,
    private readonly marks: readonly number[] = [],
  ) {
    const steps = new Map(
      timeSteps(flow.model.periods).map((step) => [`${step.period + 1} ${step.indexInPeriod + 1}`, step]),
    );
    const files = assignFiles(sources, flow);
    for (const { path, grid } of files) {
      const file = new HeadFile(path);
      for (const record of file.records) {
        const firstCell = firstCellOf(record, grid, file);
        append(this.layersOfStep, checkedStep(record, steps, file).index, { file, record, firstCell });
      }
    }
    this.paths = files.map(({ path }) => path);
    this.nodeOfCell = nodesOfCells(flow.grid);
  }

  headsAt({ index }: TimeStep): Float64Array | undefined {
    const layers = this.layersOfStep.get(index);
    if (!layers) return undefined;
    const heads = new Float64Array(this.flow.model.nodes.count).fill(NaN);
    // A single-precision program's marks can reach a double-precision file, and the other way round.
    const marks = this.marks.flatMap((mark) => [mark, Math.fround(mark)]);
    for (const { file, record, firstCell } of layers) {
      file.values(record).forEach((head, position) => {
        const node = this.nodeOfCell[firstCell + position];
        if (node >= 0) heads[node] = Math.abs(head) < LEAST_MARK && !marks.includes(head) ? head : -Infinity;
      });
    }
    return heads;
  }
}

function assignFiles(sources: readonly string[], { grid }: FlowModel): { path: string; grid: ModelGrid }[] {
  const models = gridModels(grid);
  const taken = new Set<number>();
  return sources.map((source, position) => {
    const [, name, rest] = (!isFile(source) && /^([^=]+)=(.+)$/s.exec(source)) || [];
    const named = name === undefined ? -1 : findModel(grid, name);
    if (named < 0 && sources.length !== models.length) {
      const names =
        models.length > 1
          ? `: ${models.map(({ name }) => name).join(", ")}. Give one for each in that order, or as MODEL=FILE`
          : "";
      throw new InputError(
        `--follow has ${counted(sources.length, "head file")} for ${counted(models.length, "model")}${names}`,
      );
    }
    const index = named < 0 ? position : named;
    if (taken.has(index)) throw new InputError(`--follow has two head files for the model ${models[index].name}`);
    taken.add(index);
    return { path: named < 0 ? source : rest, grid: models[index] };
  });
}

function firstCellOf({ layer, rows, columns }: HeadRecord, grid: ModelGrid, file: HeadFile): number {
  const isSection = layer === -1 && grid.rows === 1 && rows === grid.layers;
  const isLayer = layer >= 1 && layer <= grid.layers && rows === grid.rows;
  if (columns === grid.columns && (isSection || isLayer))
    return grid.firstCell + (isLayer ? (layer - 1) * rows * columns : 0);
  throw file.error(
    `these heads are of another grid: it has a layer ${layer} of ${rows} x ${columns} cells, and the model` +
      `${grid.name ? ` ${grid.name}` : ""} has ${counted(grid.layers, "layer")} of ${grid.rows} x ${grid.columns}`,
  );
}

function checkedStep(record: HeadRecord, steps: Map<string, TimeStep>, file: HeadFile): TimeStep {
  const step = steps.get(`${record.period} ${record.step}`);
  if (!step)
    throw file.error(
      `these heads are of another model: this one has no stress period ${record.period}, time step ${record.step}`,
    );
  // Programs differ in the time that they give a steady period of no length.
  if (step.steady || Math.abs(record.totalTime - step.totalTime) <= SAME_TIME * step.totalTime + step.length / 2)
    return step;
  throw file.error(
    `these heads are of another model: ${describeStep(step)} ends at ${step.totalTime}, but in the file at ${record.totalTime}`,
  );
}
