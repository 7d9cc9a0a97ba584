import { indicesWhere } from "@adj/base";
import { areaAtFlow, type Feature, ReachMode, type ReachValue, type StreamTable } from "@adj/flow";
import type { BudgetRecord, SolvedStep } from "../package/flow-package.js";
import { valueAt } from "../series/time-series.js";
import type { NetworkParts } from "./network.js";
import type { ReachInput } from "./reaches.js";

const [INACTIVE, DRY] = [1e30, -1e30];
const [FLOW_AREA, VOLUME] = ["FLOW-AREA", "VOLUME"].map((name) => name.padStart(16));

const valuesOf = ({ flows }: SolvedStep, group: ReachValue | "branch"): Float64Array => flows!.groups![group].flows;

/** SFR's budget records and stages. */
export class SfrOutput {
  private readonly connected: Int32Array;
  private readonly numbers: Int32Array;
  /** For each period that changes any: the auxiliary values from then on. */
  private readonly auxiliary = new Map<number, ReachInput["auxiliary"][]>();
  private present: ReachInput["auxiliary"][] = [];

  constructor(
    private readonly parts: NetworkParts,
    private readonly feature: Feature,
  ) {
    const { reaches } = parts;
    this.connected = indicesWhere(reaches.length, (reach) => reaches[reach].node >= 0);
    this.numbers = Int32Array.from(reaches, (_, reach) => reach + 1);
  }

  /** Call it once a period has been read, because output is written later. */
  keepAuxiliary(period: number): void {
    const { input, reaches } = this.parts;
    if (input.auxiliaryNames.length === 0 || reaches.every(({ auxiliary }, reach) => auxiliary === this.present[reach]))
      return;
    this.auxiliary.set(period, (this.present = reaches.map(({ auxiliary }) => auxiliary)));
  }

  stages(solved: SolvedStep): Float64Array {
    const { modes } = solved.table as StreamTable;
    const depths = valuesOf(solved, "depth");
    return valuesOf(solved, "stage").map((stage, reach) =>
      modes[reach] === ReachMode.Inactive ? INACTIVE : depths[reach] === 0 ? DRY : stage,
    );
  }

  aquiferBudget(solved: SolvedStep): BudgetRecord[] {
    const { connected } = this;
    const { nodes, flows } = solved.flows!.groups!.leakage;
    return [
      {
        text: "SFR",
        ids: connected.map((reach) => nodes[reach]),
        otherIds: connected.map((reach) => reach + 1),
        flows: Float64Array.from(connected, (reach) => flows[reach]),
        auxiliary: this.auxiliaryColumns(solved, connected),
      },
    ];
  }

  ownBudget(solved: SolvedStep): BudgetRecord[] {
    const { numbers: ids, feature } = this;
    const { modes, inputs } = solved.table as StreamTable;
    const each = (text: string, value: (reach: number) => number): BudgetRecord => ({
      text,
      ids,
      flows: Float64Array.from(modes, (_, reach) => value(reach)),
    });
    const group = (text: string, name: ReachValue, sign: number): BudgetRecord =>
      each(text, (reach) => sign * valuesOf(solved, name)[reach]);
    const port = (text: string, name: string, sign: number): BudgetRecord =>
      each(text, (reach) =>
        modes[reach] === ReachMode.Inactive ? 0 : sign * solved.state.heads[feature.unknowns[name] + reach],
      );
    const [widths, depths] = [valuesOf(solved, "width"), valuesOf(solved, "depth")];
    const volumes = inputs.length.map((length, reach) => length * widths[reach] * depths[reach]);
    const auxiliary = this.auxiliaryColumns(solved, Int32Array.from(ids.keys()));
    return [
      this.betweenReaches(solved),
      this.toAquifer(solved),
      group("RAINFALL", "rain", 1),
      group("EVAPORATION", "evaporation", -1),
      group("RUNOFF", "runoff", 1),
      group("EXT-INFLOW", "givenInflow", 1),
      group("EXT-OUTFLOW", "leaving", -1),
      { ...each("STORAGE", () => 0), auxiliary: [{ name: VOLUME, values: volumes }] },
      ...("taken" in feature.unknowns ? [port("FROM-MVR", "received", 1), port("TO-MVR", "taken", -1)] : []),
      ...(auxiliary.length > 0 ? [{ ...each("AUXILIARY", () => 0), auxiliary }] : []),
    ];
  }

  private betweenReaches(solved: SolvedStep): BudgetRecord {
    const table = solved.table as StreamTable;
    const { start, into } = table.branches;
    const [branches, inflows, outflows] = [
      valuesOf(solved, "branch"),
      valuesOf(solved, "fromUpstream"),
      valuesOf(solved, "outflow"),
    ];
    const between = (from: number, to: number): number => {
      const branch = into.subarray(start[from], start[from + 1]).indexOf(this.feature.unknowns.inlet + to);
      return branch < 0 ? 0 : branches[start[from] + branch];
    };
    const [ids, otherIds, flows, areas]: number[][] = [[], [], [], []];
    this.parts.connections.forEach(({ upstream, downstream }, reach) => {
      for (const other of [...upstream, ...downstream].sort((a, b) => a - b)) {
        const [isActive, isBelow] = [table.modes[reach] !== ReachMode.Inactive, downstream.includes(other)];
        ids.push(reach + 1);
        otherIds.push(other + 1);
        flows.push(!isActive ? 0 : isBelow ? -between(reach, other) : between(other, reach));
        areas.push(areaAtFlow(table, reach, (isBelow ? outflows : inflows)[reach]));
      }
    });
    return { text: "FLOW-JA-FACE", ids, otherIds, flows, auxiliary: [{ name: FLOW_AREA, values: areas }] };
  }

  private toAquifer(solved: SolvedStep): BudgetRecord {
    const { connected } = this;
    const { nodes, flows } = solved.flows!.groups!.leakage;
    const [depths, perimeters] = [valuesOf(solved, "depth"), valuesOf(solved, "perimeter")];
    const areas = Float64Array.from(connected, (reach) =>
      depths[reach] > 0 ? perimeters[reach] * this.parts.reaches[reach].length : 0,
    );
    return {
      text: "GWF",
      ids: connected.map((reach) => reach + 1),
      otherIds: connected.map((reach) => nodes[reach]),
      toNodes: true,
      flows: Float64Array.from(connected, (reach) => -flows[reach]),
      auxiliary: [{ name: FLOW_AREA, values: areas }],
    };
  }

  private auxiliaryColumns({ step }: SolvedStep, reaches: Int32Array): NonNullable<BudgetRecord["auxiliary"]> {
    const values = [...this.auxiliary].findLast(([period]) => period <= step.period)?.[1];
    return this.parts.input.auxiliaryNames.map((name, column) => ({
      name,
      values: Float64Array.from(reaches, (reach) => valueAt(values![reach][column], step)),
    }));
  }
}
