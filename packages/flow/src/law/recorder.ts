import type { Model, NodeInputs } from "../model.js";
import type { InputName } from "../stress-tables.js";
import type { Conditions } from "../terms/term.js";
import { inputValues } from "../with-inputs.js";
import { Real, valueOf, type Operand } from "./real.js";
import { Tape } from "./tape.js";

/** Takes a flow's derivatives, as they are found. */
export interface DerivativeSink {
  unknown?(flow: number, unknown: number, value: number): void;
  previous?(flow: number, unknown: number, value: number): void;
  input?(flow: number, name: InputName, entry: number, value: number): void;
}

/** Where a law's flows go. */
export interface Ledger<Group extends string> {
  readonly flows: Float64Array;
  readonly nodes: Int32Array;
  readonly others?: Int32Array;
  flowIndex(group: Group, entry: number): number;
}

type Source = "unknown" | "previous" | InputName;

/** What a law reads its arguments from and gives its flows to. Only what the sink has a use for goes on the tape. */
export class Recorder<Group extends string> {
  conditions!: Conditions;
  readonly tape = new Tape();
  private sink: DerivativeSink = {};
  private readonly names = new Map<number | undefined, Map<string, { name: InputName; values: Float64Array }>>();
  /** The independent variables of the element being recorded, by ascending slot. */
  protected readonly slots: number[] = [];
  protected readonly sources: Source[] = [];
  protected readonly indices: number[] = [];
  protected variables = 0;

  constructor(
    private readonly model: Model,
    private readonly table: number | undefined,
    private readonly ledger: Ledger<Group>,
  ) {}

  /** A cell's head, or one of a feature's unknowns. */
  unknown(index: number): Real {
    const value = this.conditions.heads[index];
    return this.sink.unknown ? this.variable(value, "unknown", index) : Real.of(value);
  }

  /** The same at the start of the step. */
  previous(index: number): Real {
    const value = this.conditions.previous.heads[index];
    return this.sink.previous ? this.variable(value, "previous", index) : Real.of(value);
  }

  /** Of the law's own table, or of another that acts in the same steps. */
  input(input: string, entry: number, table: number | undefined = this.table): Real {
    return this.read(table, input, entry);
  }

  nodeInput(input: keyof NodeInputs, node: number): Real {
    return this.read(undefined, input, node);
  }

  /** Once for each flow at most. Those that are not set are 0. */
  set(group: Group, entry: number, value: Operand): void {
    const flow = this.ledger.flowIndex(group, entry);
    this.ledger.flows[flow] = valueOf(value);
    if (typeof value === "number" || value.slot < 0) return;
    const { tape, sink, slots, sources, indices } = this;
    tape.differentiate(value.slot);
    for (let n = 0; n < this.variables && slots[n] <= value.slot; n++) {
      const slope = tape.weights[slots[n]];
      if (slope === 0) continue;
      const source = sources[n];
      if (source === "unknown") sink.unknown!(flow, indices[n], slope);
      else if (source === "previous") sink.previous!(flow, indices[n], slope);
      else sink.input!(flow, source, indices[n], slope);
    }
  }

  /** Sends a flow elsewhere than its group says, until it is sent again: to the highest wet cell, say. -1 is nowhere. */
  route(group: Group, entry: number, into: number, from = -1): void {
    const flow = this.ledger.flowIndex(group, entry);
    this.ledger.nodes[flow] = into;
    if (this.ledger.others) this.ledger.others[flow] = from;
  }

  /** The root of a function, already found, with the derivatives that it has by being that root. */
  root(residual: (x: Real) => Real, found: number): Real {
    if (this.variables === 0) return Real.of(found);
    const x = Real.variable(this.tape, found);
    const miss = residual(x);
    if (miss.slot < x.slot) return Real.of(found);
    this.tape.differentiate(miss.slot);
    const slope = this.tape.weights[x.slot];
    return slope === 0 ? Real.of(found) : miss.map(found, -1 / slope);
  }

  begin(conditions: Conditions, sink: DerivativeSink): void {
    this.conditions = conditions;
    this.sink = sink;
  }

  /** Numbers of the element before cannot be used after this. */
  nextElement(): void {
    this.tape.clear();
    this.variables = 0;
  }

  private read(table: number | undefined, input: string, entry: number): Real {
    const ofTable = this.names.get(table) ?? this.names.set(table, new Map()).get(table)!;
    let known = ofTable.get(input);
    if (!known)
      ofTable.set(input, (known = { name: { table, input }, values: inputValues(this.model, { table, input })! }));
    return this.sink.input ? this.variable(known.values[entry], known.name, entry) : Real.of(known.values[entry]);
  }

  private variable(value: number, source: Source, index: number): Real {
    const real = Real.variable(this.tape, value);
    this.slots[this.variables] = real.slot;
    this.sources[this.variables] = source;
    this.indices[this.variables++] = index;
    return real;
  }
}
