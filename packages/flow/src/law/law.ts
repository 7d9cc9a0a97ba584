import { isWet, type FlowList, type Model } from "../model.js";
import type { InputName } from "../stress-tables.js";
import { Stencil } from "../terms/stencil.js";
import { Term, type Conditions, type InputPartials, type Link } from "../terms/term.js";
import { InputSlopes } from "./input-slopes.js";
import { Recorder, type DerivativeSink } from "./recorder.js";

/** Flows of one meaning. Each enters one unknown's equation and may leave another's. -1, or a count, stands for none. */
export interface FlowGroup {
  into: Int32Array | number;
  from?: Int32Array;
}

export interface Departure {
  unknown: number;
  /** Goes on from the unknown's name. */
  reason: string;
}

const INITIAL_HEAD: InputName = { input: "initialHead" };

/**
 * A term that is written as its value alone, and differentiated by a tape. It is recorded element by element, such as a
 * reach or one connection of a lake. Each flow costs a pass over its element's tape, so elements are best kept small.
 * For a table's law, the first group is the exchange with the aquifer, with a flow for each of the table's `nodes`.
 */
export abstract class Law<Group extends string = string> extends Term {
  override readonly stencil: Stencil;
  override readonly previousStencil: Stencil;
  protected readonly recorder: Recorder<Group>;
  private readonly spans = {} as Record<Group, { start: number; end: number }>;
  private readonly inputSlopes = new InputSlopes();
  private hasInputSlopes = false;

  /** @param tableIndex The table that `Recorder.input` reads, if there is one. */
  constructor(
    protected readonly model: Model,
    tableIndex: number | undefined,
    private readonly elements: number,
    groups: Record<Group, FlowGroup>,
  ) {
    const all = Object.entries(groups) as [Group, FlowGroup][];
    const count = all.reduce((sum, [, group]) => sum + sizeOf(group), 0);
    super(new Int32Array(count).fill(-1), new Int32Array(count).fill(-1), true);
    let start = 0;
    for (const [name, group] of all) {
      if (typeof group.into !== "number") this.nodes.set(group.into, start);
      if (group.from) this.others!.set(group.from, start);
      this.spans[name] = { start, end: (start += sizeOf(group)) };
    }
    this.stencil = new Stencil(count);
    this.previousStencil = new Stencil(count);
    this.recorder = new Recorder(model, tableIndex, this);
  }

  /** Names every pair of an equation and an unknown that it can depend on, at any heads. Order and repeats are free. */
  abstract override links(link: Link): void;

  /** Works out one element's flows. It must leave the conditions as they are. */
  protected abstract record(element: number, at: Recorder<Group>): void;

  /**
   * Solves the equations of the feature's own unknowns for the present heads, in place and from any start. `supply` is
   * what other terms send into each unknown; the feature's ports already stand at that.
   */
  settle?(conditions: Conditions, supply: Float64Array): void;

  /** Throws switches that only a solved step can decide, a bounded number of times. True if it must be solved again. */
  revise?(conditions: Conditions): boolean;

  /** Where MODFLOW can come to another solution than that of a solved step. */
  departures?(conditions: Conditions): Departure[];

  flowIndex(group: Group, entry: number): number {
    return this.spans[group].start + entry;
  }

  /** Views that hold until the next evaluation. */
  groups(): Record<string, FlowList> {
    const spans = Object.entries<{ start: number; end: number }>(this.spans);
    return Object.fromEntries(
      spans.map(([name, { start, end }]) => [
        name,
        { nodes: this.nodes.subarray(start, end), flows: this.flows.subarray(start, end) },
      ]),
    );
  }

  evaluate(conditions: Conditions): void {
    this.recordAll(conditions, this.startStencils());
  }

  /** The flows without their derivatives. */
  evaluateFlows(conditions: Conditions): void {
    this.recordAll(conditions, {});
  }

  partials(name: InputName, conditions: Conditions): InputPartials[] {
    if (!this.hasInputSlopes) this.recordInputSlopes(conditions, {});
    return this.inputSlopes.of(name);
  }

  /** `evaluate` and `partials` in one pass. */
  protected evaluateWithInputs(conditions: Conditions): void {
    this.recordInputSlopes(conditions, this.startStencils());
  }

  /** For `settle`: a recorder whose numbers are constants, so that the parts of `record` can be called for values. */
  protected valuesAt(conditions: Conditions): Recorder<Group> {
    this.recorder.begin(conditions, {});
    this.recorder.nextElement();
    return this.recorder;
  }

  protected recordAll(conditions: Conditions, sink: DerivativeSink): void {
    const { recorder } = this;
    this.flows.fill(0);
    recorder.begin(conditions, sink);
    for (let element = 0; element < this.elements; element++) {
      recorder.nextElement();
      this.record(element, recorder);
    }
  }

  private startStencils(): DerivativeSink {
    const { stencil, previousStencil } = this;
    stencil.clear();
    previousStencil.clear();
    this.hasInputSlopes = false;
    return {
      unknown: (flow, unknown, value) => stencil.add(flow, unknown, value),
      previous: (flow, unknown, value) => previousStencil.add(flow, unknown, value),
    };
  }

  private recordInputSlopes(conditions: Conditions, others: DerivativeSink): void {
    const { inputSlopes, model } = this;
    const sink: DerivativeSink = {
      ...others,
      input: (flow, input, entry, value) => inputSlopes.add(flow, input, entry, value),
    };
    if (conditions.step.index === 0) {
      sink.previous = (flow, node, value) => {
        others.previous?.(flow, node, value);
        if (node < model.nodes.count && isWet(model.nodes.status[node]))
          inputSlopes.add(flow, INITIAL_HEAD, node, value);
      };
    }
    this.recordAll(conditions, sink);
    inputSlopes.finish([this.nodes, this.others!]);
    this.hasInputSlopes = true;
  }
}

const sizeOf = ({ into }: FlowGroup): number => (typeof into === "number" ? into : into.length);
