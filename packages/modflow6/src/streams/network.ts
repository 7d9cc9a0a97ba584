import { describePlace, InputError, type Warn } from "@adj/base";
import {
  type Channel,
  describeStep,
  keepUnchanged,
  packBranches,
  ReachMode,
  type StreamTable,
  type TimeStep,
} from "@adj/flow";
import type { Line } from "@adj/fortran";
import { sharesTables } from "@adj/simulation";
import type { Block } from "../blocks/block.js";
import { type PackageInput, readIndex } from "../package/package-input.js";
import { type Timed, valueAt } from "../series/time-series.js";
import { branchesOf, type Connections, type Routing } from "./connections.js";
import type { CrossSections } from "./cross-sections.js";
import type { ReachInput, ReachSettings } from "./reaches.js";

const SETTINGS = {
  STATUS: ["ACTIVE", "INACTIVE", "SIMPLE"],
  BEDK: "timed",
  MANNING: "timed",
  STAGE: "timed",
  INFLOW: "timed",
  RAINFALL: "timed",
  EVAPORATION: "timed",
  RUNOFF: "timed",
  UPSTREAM_FRACTION: "timed",
  DIVERSION: "line",
  CROSS_SECTION: "line",
  AUXILIARY: "line",
} as const;

const MODES = { ACTIVE: ReachMode.Routed, INACTIVE: ReachMode.Inactive, SIMPLE: ReachMode.GivenStage };
const WIDE: Channel = { shape: "wide" };

export interface NetworkParts {
  reaches: ReachInput[];
  connections: Connections[];
  input: PackageInput;
  sections: CrossSections;
  firstInlet: number;
  /** What every table has. */
  common: Pick<StreamTable, "feature" | "rules" | "detailed">;
  warn: Warn;
}

/** The reaches as the stress periods so far have set them. */
export class Network {
  table!: StreamTable;
  private readonly channels: Channel[];
  private hasSeries = false;
  private hasWarned = false;

  constructor(private readonly parts: NetworkParts) {
    this.channels = parts.reaches.map(() => WIDE);
  }

  readSections(block: Block): void {
    for (const line of block.lines())
      this.channels[readIndex(line, "the reach's number", this.channels.length)] = this.parts.sections.read(line);
  }

  /** @param block The PERIOD block that starts with this step, if one does. */
  tableAt(step: TimeStep, block: Block | undefined): StreamTable {
    if (block) this.readSettings(block);
    if (block || this.hasSeries || step.index === 0)
      this.table = keepUnchanged(this.build(step), sharesTables() ? this.table : undefined);
    return this.table;
  }

  private readSettings(block: Block): void {
    const { input, reaches, sections } = this.parts;
    for (const setting of input.settings(block, SETTINGS)) {
      const { index, line } = setting;
      if (!(index in reaches))
        throw line.error(`the reach's number is ${index + 1}, but must be from 1 to ${reaches.length}`);
      if (setting.keyword === "DIVERSION") this.readDiversion(index, line);
      else if (setting.keyword === "CROSS_SECTION") this.channels[index] = sections.read(line);
      else if (setting.keyword === "AUXILIARY") {
        const column = input.auxiliaryNames.indexOf(line.keyword());
        if (column >= 0) reaches[index].auxiliary = reaches[index].auxiliary.with(column, input.timed(line, "AUXVAL"));
      } else Object.assign(reaches[index].settings, { [setting.keyword]: setting.value });
    }
  }

  private readDiversion(reach: number, line: Line): void {
    const { diversions } = this.parts.connections[reach];
    if (diversions.length === 0) throw line.error(`NDV of reach ${reach + 1} is 0, so it has no diversion`);
    diversions[readIndex(line, "IDV", diversions.length)].amount = this.parts.input.timed(line, "DIVFLOW");
  }

  private build(step: TimeStep): StreamTable {
    const { reaches, connections, firstInlet, common } = this.parts;
    this.hasSeries = false;
    const now = (value: Timed): number => {
      this.hasSeries ||= typeof value !== "number";
      return valueAt(value, step);
    };
    const fixed = (value: (reach: ReachInput) => number): Float64Array => Float64Array.from(reaches, value);
    const set = (name: Exclude<keyof ReachSettings, "STATUS">): Float64Array =>
      fixed(({ settings }) => now(settings[name]));
    const modes = Uint8Array.from(reaches, ({ settings }) => MODES[settings.STATUS]);
    const routing: Routing = {
      isActive: (reach) => modes[reach] !== ReachMode.Inactive,
      fractions: set("UPSTREAM_FRACTION"),
      amountOf: ({ amount }) => now(amount),
      when: describeStep(step),
    };
    const { branches, amount } = packBranches(branchesOf(connections, routing, firstInlet));
    const numbers = new Map([...new Set(this.channels)].map((channel, number) => [channel, number]));
    const table: StreamTable = {
      kind: "stream",
      ...common,
      nodes: Int32Array.from(reaches, ({ node }) => node),
      inputs: {
        conductivity: set("BEDK"),
        length: fixed(({ length }) => length),
        width: fixed(({ width }) => width),
        slope: fixed(({ slope }) => slope),
        top: fixed(({ top }) => top),
        bottom: fixed(({ top, thickness }) => top - thickness),
        thickness: fixed(({ thickness }) => (thickness > 0 ? thickness : 1)),
        roughness: set("MANNING"),
        bankRoughness: fixed(() => 0),
        stage: set("STAGE"),
        inflow: set("INFLOW"),
        runoff: set("RUNOFF"),
        rain: set("RAINFALL"),
        evaporation: set("EVAPORATION"),
        amount,
      },
      modes,
      channels: [...numbers.keys()],
      channelOfReach: Int32Array.from(this.channels, (channel) => numbers.get(channel)!),
      branches,
    };
    this.check(table, routing);
    return table;
  }

  private check({ inputs }: StreamTable, { fractions, when }: Routing): void {
    this.parts.reaches.forEach(({ place, node, thickness }, reach) => {
      const refuse = (item: string, value: number, rule: string): never => {
        throw new InputError(`${item} of reach ${reach + 1} is ${value} in ${when}, but must be ${rule}`, place);
      };
      if (inputs.roughness[reach] <= 0) refuse("Manning's roughness", inputs.roughness[reach], "above 0");
      if (fractions[reach] < 0) refuse("the upstream fraction", fractions[reach], "0 or more");
      if (node >= 0 && inputs.conductivity[reach] < 0)
        refuse("the bed's conductivity", inputs.conductivity[reach], "0 or more");
      if (node >= 0 && inputs.conductivity[reach] > 0 && thickness <= 0) refuse("RBTH", thickness, "above 0");
      if (this.hasWarned || this.channels[reach] === WIDE || inputs.evaporation[reach] === 0) return;
      this.hasWarned = true;
      const cause = "MODFLOW takes the width at a first guess of the depth, so its flows can differ a little";
      this.parts.warn(`${describePlace(place)}: a reach with a cross section evaporates over its wet width; ${cause}`);
    });
  }
}
