import type { Product } from "@adj/sparse";
import type { InputsEvent, StatesEvent, SweepEvent } from "../sweep/events.js";
import { append, type TargetSet } from "../target.js";
import type { VectorStore } from "../vectors.js";
import type { Columns } from "./columns.js";
import { DerivedLumped } from "./derived-lumped.js";
import { ParameterDerivatives } from "./parameter-derivatives.js";
import { StepOperators } from "./step-operators.js";

export interface AssemblerOptions {
  /** The rows that the events will bring, ascending. They come out in this order. */
  rows: readonly number[];
  /** Takes rows that finish before their turn, and the states of a batch whose rows do not fit at once. */
  store: VectorStore;
  /** The events' states are vectors of the workspace already, as they are straight from a sweep. */
  statesAreResident: boolean;
  /** There is one row in the whole job, which does not repay building each step's matrix. */
  isGradient?: boolean;
  /** What the rows being summed may take, and what the steps' matrices may. */
  rowBytes?: number;
  operatorBytes?: number;
}

type DeferredInputs = Omit<InputsEvent, "gradient"> & { length: number };

/** Sums adjoint states into rows of sensitivities. Each row that it yields holds until the next is asked for. */
export class Assembler {
  private readonly derivatives: ParameterDerivatives;
  private readonly derived?: DerivedLumped;
  private readonly operators: StepOperators;
  private readonly rowsAtOnce: number;
  private readonly sums = new Map<number, Float64Array>();
  private readonly residentStates: Float64Array[] = [];
  private readonly early = new Set<number>();
  private batchRows: number[] = [];
  private deferred: ((Omit<StatesEvent, "states"> | DeferredInputs) & { keys: string[] })[] = [];
  private rowsDone = 0;

  constructor(
    private readonly targets: TargetSet,
    private readonly columns: Columns,
    private readonly options: AssemblerOptions,
  ) {
    const { model, equations } = this.system;
    if (equations.steps.length > 1 && !options.isGradient) this.derived = new DerivedLumped(columns, model.nodes.count);
    this.derivatives = new ParameterDerivatives(targets, this.derived ?? columns);
    this.operators = new StepOperators(
      this.derivatives,
      this.system.workspace,
      options.store,
      options.operatorBytes ?? Infinity,
    );
    this.rowsAtOnce = Math.max(1, Math.floor((options.rowBytes ?? Infinity) / (8 * columns.count)));
  }

  *accept(event: SweepEvent): Generator<Float64Array> {
    if (event.kind === "batch") {
      yield* this.endBatch();
      this.batchRows = [...event.rows];
      if (this.batchRows.length <= this.rowsAtOnce) this.startRows(this.batchRows);
    } else if (event.kind === "inputs") {
      if (this.sums.size) this.derivatives.addGradient(event, event.gradient, this.sums.get(event.row)!);
      else this.deferInputs(event);
    } else if (this.sums.size) {
      const { states } = event;
      this.add(event, this.options.statesAreResident ? states : states.map((state, n) => this.copyIn(n, state)));
    } else this.defer(event);
  }

  *finish(): Generator<Float64Array> {
    yield* this.endBatch();
    this.operators.release();
    for (const state of this.residentStates.splice(0)) this.system.workspace.release(state);
  }

  private get system(): TargetSet["solution"]["system"] {
    return this.targets.solution.system;
  }

  private startRows(rows: number[]): void {
    for (const row of rows) this.sums.set(row, this.system.workspace.vector(this.columns.count));
  }

  private add({ vectors, rows, steps, weights }: Omit<StatesEvent, "states">, states: Float64Array[]): void {
    const usesOfStep = new Map<number, number[]>();
    steps.forEach((step, use) => this.sums.has(rows[use]) && append(usesOfStep, step, use));
    const isLastBatch = this.rowsDone + this.early.size + this.sums.size === this.options.rows.length;
    if (isLastBatch && usesOfStep.size === 1) this.operators.passOn(steps[0]);
    const { workspace } = this.system;
    const products: Product[] = [];
    // A fixed order of steps makes each row's sum the same whichever other rows are there.
    for (const [step, uses] of [...usesOfStep].sort(([a], [b]) => b - a)) {
      if (this.operators.wouldDrop(step)) workspace.multiplyAdd(products.splice(0));
      for (const use of uses) {
        const [x, y, weight] = [states[vectors[use]], this.sums.get(rows[use])!, weights[use]];
        if (this.options.isGradient) this.derivatives.addState(step, x, weight, y);
        else products.push({ matrix: this.operators.at(step), x, y, weight });
      }
    }
    workspace.multiplyAdd(products);
  }

  private defer({ states, vectors, rows, steps, weights }: StatesEvent): void {
    const keys = states.map((_, n) => `state ${this.deferred.length} ${n}`);
    states.forEach((state, n) => this.options.store.put(keys[n], state));
    const uses = { vectors: vectors.slice(), rows: rows.slice(), steps: steps.slice(), weights: weights.slice() };
    this.deferred.push({ kind: "states", keys, ...uses });
  }

  private deferInputs({ gradient, ...event }: InputsEvent): void {
    const key = `inputs ${this.deferred.length}`;
    this.options.store.put(key, gradient);
    this.deferred.push({ ...event, length: gradient.length, keys: [key] });
  }

  private *endBatch(): Generator<Float64Array> {
    const { store } = this.options;
    for (let first = 0; first < this.batchRows.length; first += this.rowsAtOnce) {
      if (!this.sums.size) this.startRows(this.batchRows.slice(first, first + this.rowsAtOnce));
      for (const event of this.deferred) {
        if (event.kind === "inputs") {
          const sums = this.sums.get(event.row);
          if (sums) this.derivatives.addGradient(event, store.get(event.keys[0], new Float64Array(event.length)), sums);
        } else if (event.rows.some((row) => this.sums.has(row))) {
          this.add(
            event,
            event.keys.map((key, n) => store.get(key, this.residentState(n))),
          );
        }
      }
      yield* this.endRows();
    }
    for (const { keys } of this.deferred) for (const key of keys) store.delete(key);
    this.deferred = [];
    this.batchRows = [];
  }

  private *endRows(): Generator<Float64Array> {
    const { rows, store } = this.options;
    for (const [step, rowsOfStep] of this.targets.rowsByStep(this.sums.keys())) {
      this.derivatives.addDirectTerms(step, rowsOfStep, (row) => this.sums.get(row)!);
    }
    for (const [row, sums] of this.sums) {
      this.derived?.complete(sums);
      if (row === rows[this.rowsDone]) {
        yield sums;
        for (this.rowsDone++; this.early.delete(rows[this.rowsDone]); this.rowsDone++) {
          yield store.get(`row ${rows[this.rowsDone]}`, sums);
          store.delete(`row ${rows[this.rowsDone]}`);
        }
      } else {
        store.put(`row ${row}`, sums);
        this.early.add(row);
      }
      this.system.workspace.release(sums);
    }
    this.sums.clear();
  }

  private copyIn(n: number, state: Float64Array): Float64Array {
    this.residentState(n).set(state);
    return this.residentState(n);
  }

  private residentState(n: number): Float64Array {
    return (this.residentStates[n] ??= this.system.workspace.vector(this.system.equations.size));
  }
}
