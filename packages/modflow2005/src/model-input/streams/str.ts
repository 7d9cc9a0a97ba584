import { append, checkLimit, InputError } from "@adj/base";
import { addFeature, BranchRule, keepUnchanged, REACH_QUANTITIES, ReachMode, Role, type StreamTable } from "@adj/flow";
import type { Parameter } from "@adj/adjoint";
import type { TextReader } from "@adj/fortran";
import type { SolvedStep } from "../package-report.js";
import { readParameterCount, StressParameters } from "../parameters.js";
import { fieldsOf, readFlags, type StressContext, type StressPackage } from "../stresses/stress-package.js";
import { joinStrReaches, type StrLinks } from "./str-network.js";
import { readStrReaches, type StrReach } from "./str-reaches.js";
import { groupsIn, streamBudget } from "./stream-budget.js";

export const readStr: StressPackage = (reader, context) => {
  const streams = new StrReader(reader, context);
  return (period) => [streams.readPeriod(period)];
};

/** Its reaches can differ from period to period, so the feature has as many as there may be. */
class StrReader {
  private readonly sizes: { reaches: number; segments: number; tributaries: number };
  private readonly hasDiversions: boolean;
  /** CONST, where stages are calculated. */
  private readonly manningFactor?: number;
  private readonly feature: number;
  private readonly parameters?: StressParameters<StrReach[]>;
  private readonly periods: { index: number; branches: StreamTable["branches"] }[] = [];
  private last?: StreamTable;

  constructor(
    private readonly reader: TextReader,
    private readonly context: StressContext,
  ) {
    const parameterCount = readParameterCount(reader);
    const fields = fieldsOf(reader.line("MXACTS NSS NTRIB NDIV ICALC CONST ISTCB1 ISTCB2"), context);
    const [reaches, segments, tributaries, diversions, method] = ["MXACTS", "NSS", "NTRIB", "NDIV", "ICALC"].map(
      (item) => Math.max(fields.integer(item), 0),
    );
    const factor = fields.real("CONST", 0);
    const [leakageUnit, flowUnit] = ["ISTCB1", "ISTCB2"].map((item) => fields.integer(item, 0));
    for (const count of [reaches, segments, segments * tributaries]) checkLimit("observations", count, fields.place);
    if (method > 0 && factor <= 0) throw fields.error(`CONST is ${factor}, but Manning's equation needs one above 0`);
    this.sizes = { reaches, segments, tributaries };
    this.hasDiversions = diversions > 0;
    if (method > 0) this.manningFactor = factor;
    const about = { kind: "reach", type: "str", name: "STR", quantities: REACH_QUANTITIES };
    const cells = new Int32Array(reaches).fill(-1);
    this.feature = addFeature(context.features, context.numbering.status.length, about, cells, {
      inlet: { role: Role.Port },
    });
    Object.assign(context.budgetUnits, { STR: leakageUnit, "STR flows": flowUnit });
    const groups = (solved: SolvedStep): ReturnType<typeof groupsIn> =>
      groupsIn(solved, this.periods[solved.step.period].index);
    context.reports.push({
      budget: streamBudget("STR", "STREAM FLOW OUT", groups, (solved) => this.undiverted(solved, groups(solved))),
    });
    if (parameterCount === 0) return;
    this.parameters = new StressParameters(reader, "STR");
    this.parameters.define(context.parameters, parameterCount, ({ parameter, count }) =>
      readStrReaches(reader, count, `the list of parameter ${parameter.name}`, context, parameter),
    );
  }

  readPeriod(period: number): number {
    const { reader, context, sizes } = this;
    const when = `stress period ${period + 1}`;
    const [count] = sizes.reaches > 0 || this.parameters ? readFlags(reader, context, ["ITMP"], period) : [-1];
    const { place } = reader;
    if (count < 0 && !this.parameters && period > 0)
      return this.periods[this.periods.push(this.periods.at(-1)!) - 1].index;
    const reaches =
      this.parameters?.activate(count, `in ${when}`).flat() ??
      readStrReaches(reader, Math.max(count, 0), `the STR list of ${when}`, context);
    if (reaches.length > sizes.reaches)
      throw new InputError(`${when} has ${reaches.length} reaches, but MXACTS is ${sizes.reaches}`, place);
    const stray = reaches.find(({ segment }) => segment < 1 || segment > sizes.segments);
    if (stray)
      throw new InputError(
        `Seg is ${stray.segment}, but must be from 1 to NSS, which is ${sizes.segments}`,
        stray.place,
      );
    const table = (this.last = keepUnchanged(this.readTable(reaches), this.last));
    const index = context.tables.push(table) - 1;
    this.place(reaches, table.nodes, index);
    this.periods.push({ index, branches: table.branches });
    return index;
  }

  private readTable(reaches: StrReach[]): StreamTable {
    const { context, feature, manningFactor } = this;
    const column = (value: (reach: StrReach) => number): Float64Array => Float64Array.from(reaches, value);
    const [zeros, ones] = [column(() => 0), column(() => 1)];
    const channels = manningFactor ? this.readChannels(reaches.length) : { width: ones, slope: ones, roughness: zeros };
    const links = reaches.length > 0 ? this.readLinks() : { tributaries: [], sources: [] };
    const { branches, amount, inflow } = joinStrReaches(
      reaches,
      links,
      context.features[feature].unknowns.inlet,
      context.note,
    );
    return {
      kind: "stream",
      feature,
      nodes: Int32Array.from(reaches, ({ cell }) => context.numbering.nodeOfCell[cell]),
      inputs: {
        conductivity: column(({ conductance, parameter }) => conductance * (parameter?.value ?? 1)),
        top: column(({ top }) => top),
        bottom: column(({ bottom }) => bottom),
        stage: column(({ stage }) => stage),
        ...channels,
        ...{ length: ones, thickness: ones, bankRoughness: zeros, runoff: zeros, rain: zeros, evaporation: zeros },
        inflow,
        amount,
      },
      rules: {
        manningFactor: manningFactor ?? 0,
        needInflow: "all",
        conductanceIsGiven: true,
        divertsBeforeMidpoint: true,
        divertsAllOrNone: true,
      },
      modes: new Uint8Array(reaches.length).fill(manningFactor ? ReachMode.Routed : ReachMode.GivenStage),
      channels: [{ shape: "wide" }],
      channelOfReach: new Int32Array(reaches.length),
      branches,
      names: Int32Array.from(reaches.flatMap(({ segment, number }) => [segment, number])),
    };
  }

  private readChannels(count: number): Record<"width" | "slope" | "roughness", Float64Array> {
    const items = ["Width", "Slope", "Rough"];
    const [width, slope, roughness] = items.map(() => new Float64Array(count));
    for (let reach = 0; reach < count; reach++) {
      const fields = this.reader.fields(`Width Slope Rough of reach ${reach + 1}`, this.context.basic.freeFormat);
      [width[reach], slope[reach], roughness[reach]] = items.map((item) => {
        const value = fields.real(item);
        if (value <= 0) throw fields.error(`${item} of reach ${reach + 1} is ${value}, but must be above 0`);
        return value;
      });
    }
    return { width, slope, roughness };
  }

  private readLinks(): StrLinks {
    const { reader, sizes } = this;
    const { freeFormat } = this.context.basic;
    const each = <Value>(read: (item: string) => Value): Value[] =>
      Array.from({ length: sizes.segments }, (_, n) => read(`of segment ${n + 1}`));
    const tributaries = each((which) => {
      let fields: ReturnType<TextReader["fields"]>;
      return Array.from({ length: sizes.tributaries }, (_, n) => {
        if (n === 0 || (!freeFormat && n % 10 === 0))
          fields = freeFormat ? reader.list(`Itrib ${which}`) : reader.lineOrBlank(`Itrib ${which}`).fixed(5);
        return fields.integer(`Itrib ${which}`);
      });
    });
    const sources = each((which) =>
      this.hasDiversions ? reader.fields(`Iupseg ${which}`, freeFormat).integer(`Iupseg ${which}`) : 0,
    );
    return { tributaries, sources };
  }

  /** Gives the feature's members their first cells, and the parameters their entries. */
  private place(reaches: StrReach[], nodes: Int32Array, table: number): void {
    const { cells, near } = this.context.features[this.feature];
    const ofParameters = new Map<Parameter, number[]>();
    reaches.forEach(({ parameter }, reach) => {
      if (cells[reach] < 0) cells[reach] = near[reach] = nodes[reach];
      if (parameter) append(ofParameters, parameter, reach);
    });
    for (const [{ parts }, members] of ofParameters) {
      const entries = Int32Array.from(members);
      const multipliers = Float64Array.from(members, (reach) => reaches[reach].conductance);
      parts.push({
        table,
        input: "conductivity",
        entries,
        multipliers,
        cells: entries.map((reach) => reaches[reach].cell),
      });
    }
  }

  /** MODFLOW saves a segment's outflow less its diversions. */
  private undiverted({ step }: SolvedStep, { outflow, branch }: ReturnType<typeof groupsIn>): Float64Array {
    const { start, rule } = this.periods[step.period].branches;
    return outflow.flows.map((flow, reach) => {
      let left = flow;
      for (let n = start[reach]; n < start[reach + 1]; n++) if (rule[n] !== BranchRule.Share) left -= branch.flows[n];
      return left;
    });
  }
}
