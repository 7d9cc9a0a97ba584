import { bytesOf } from "@adj/base";
import { isWet, NodeStatus, type State, type TimeStep } from "@adj/flow";
import { formatNumber } from "@adj/fortran";
import { type FlowModel, cellCount } from "@adj/simulation";
import { integers, packItems, reals, TEXT_LENGTH } from "./binary.js";
import type { ArrayName, StepRequest } from "./control.js";
import type { ArrayFile, OutputPlan } from "./plan.js";
import { formatRows } from "./row-format.js";

/** MODFLOW-NWT reports a cell as dry when its head is less than this above its bottom. */
const NEARLY_DRY = 2e-3;

/** Writes the head, drawdown and IBOUND files. */
export class ArrayOutput {
  /** By cell: what the files show instead of the mark of a cell without a head. */
  levels: ReadonlyMap<number, number>[] = [];
  private drawdownReference: Float64Array;

  constructor(
    private readonly flow: FlowModel,
    private readonly plan: OutputPlan,
    private readonly write: (path: string, bytes: Uint8Array) => void,
  ) {
    this.drawdownReference = plan.settings.startingHeads;
  }

  step(step: TimeStep, state: State, request: StepRequest): void {
    const { layers, rows, columns } = this.flow.grid;
    for (const file of this.plan.arrays) {
      const wanted = request.layers[file.name];
      if (!wanted?.length) continue;
      const values = this.values(file.name, state);
      if (this.plan.settings.crossSection) {
        if (wanted[0] === 0) this.save(file, step, values, layers, -1);
        continue;
      }
      const size = rows * columns;
      for (const layer of wanted)
        this.save(file, step, values.subarray(layer * size, (layer + 1) * size), rows, layer + 1);
    }
    if (request.resetsDrawdown) this.drawdownReference = this.values("HEAD", state);
  }

  private values(name: ArrayName, { heads, status }: State): Float64Array {
    const { grid, model } = this.flow;
    const { cellOfNode } = grid;
    const { inactiveHead, dryHead, marksDryHeads, ibound } = this.plan.settings;
    const values = new Float64Array(cellCount(grid));
    if (name === "IBOUND") {
      for (let node = 0; node < status.length; node++) {
        const code = Math.abs(ibound[cellOfNode[node]]) || 1;
        if (isWet(status[node])) values[cellOfNode[node]] = status[node] === NodeStatus.Fixed ? -code : code;
      }
      return values;
    }

    const { bottom, unit } = model.nodes;
    const marked = model.units.map(({ thickness }) => marksDryHeads && thickness === "upstream");
    const reference = name === "DRAWDOWN" ? this.drawdownReference : undefined;
    values.fill(inactiveHead);
    for (let node = 0; node < status.length; node++) {
      if (status[node] === NodeStatus.Dormant) continue;
      const cell = cellOfNode[node];
      const nearlyDry =
        marked[unit[node]] && status[node] === NodeStatus.Variable && heads[node] - bottom[node] < NEARLY_DRY;
      if (status[node] === NodeStatus.Dry || nearlyDry) values[cell] = dryHead;
      else values[cell] = reference ? reference[cell] - heads[node] : heads[node];
    }
    for (const levels of this.levels) for (const [cell, level] of levels) values[cell] = level;
    return values;
  }

  private save(
    { name, path, format, label }: ArrayFile,
    step: TimeStep,
    values: Float64Array,
    rows: number,
    layer: number,
  ): void {
    const { columns } = this.flow.grid;
    const when = [step.indexInPeriod + 1, step.period + 1];
    const times = [step.periodTime, step.totalTime];
    const text = name.padStart(TEXT_LENGTH);
    if (!format) {
      this.write(path, packItems(...integers(...when), ...reals(...times), text, ...integers(columns, rows, layer)));
      this.write(path, bytesOf(new Float32Array(values)));
      return;
    }
    if (label) {
      const fields = (numbers: number[], descriptor: string): string =>
        numbers.map((number) => formatNumber(number, descriptor)).join("");
      const sizes = fields([columns, rows, layer], "I6");
      this.write(
        path,
        Buffer.from(` ${fields(when, "I5")}${fields(times, "1PE15.6")} ${text}${sizes} ${format.padEnd(20)}\n`),
      );
    }
    this.write(path, formatRows(values, columns, format));
  }
}
