import { Aquifer, changesAquifer } from "./aquifer.js";
import { unknownCount } from "./features.js";
import { Law } from "./law/law.js";
import type { ArrayStore } from "./memory/checkpoints.js";
import { MemoryTrail } from "./memory/memory-trail.js";
import { isWet, NodeStatus, tablesAt, type Model, type State, type StepFlows, type StressFlows } from "./model.js";
import { Offer } from "./movers/offer.js";
import { Properties } from "./properties.js";
import { PROBE_WELL_RATE, type InputName } from "./stress-tables.js";
import { hasLaw, hasMemory } from "./terms/laws.js";
import { Ports } from "./terms/ports.js";
import { SpecifiedHeads, type HeldHead } from "./terms/specified-head.js";
import { stressTerms } from "./terms/stress-terms.js";
import type { Conditions, InputPartials, Term } from "./terms/term.js";
import { ProbeWell, Well } from "./terms/well.js";
import { timeSteps, type TimeStep } from "./time-steps.js";

export interface TermPartials extends InputPartials {
  term: Term;
}

/** An equation changes by `slope` for a unit rise of an unknown at the start of the step. */
export interface PreviousLink {
  equation: number;
  unknown: number;
  slope: number;
}

/**
 * The equations of a model, evaluated at one set of conditions at a time. A variable unknown's equation says that its
 * net inflow is 0; a fixed node's, that its head is the specified one.
 */
export class FlowEquations {
  readonly steps: TimeStep[];
  /** The number of unknowns. */
  readonly size: number;
  /** Some flows are laws, which may depend on any unknown at the start of any step, steady or not. */
  readonly hasLaws: boolean;
  readonly memory?: MemoryTrail;
  /** That of the step last entered. It is another object wherever the node inputs are others. */
  aquifer: Aquifer;
  /** Those of the last `evaluate`. */
  conditions!: Conditions;
  /** The terms that move water under those conditions. */
  terms: Term[] = [];
  private properties: Properties;
  private readonly ports: Term[];
  private readonly specifiedHeads: SpecifiedHeads;
  private probe?: ProbeWell;
  private paddedSlopes?: Float64Array;
  private entered?: TimeStep;
  private stresses = new Map<number, Term[]>();
  private heldHeads: HeldHead[] = [];

  /** @param store For the memory of laws. */
  constructor(
    readonly model: Model,
    store?: ArrayStore,
  ) {
    this.steps = timeSteps(model.periods);
    this.size = unknownCount(model);
    this.hasLaws = model.tables.some(hasLaw);
    if (model.tables.some(hasMemory)) this.memory = new MemoryTrail(this, store);
    this.properties = new Properties(model, []);
    this.aquifer = new Aquifer(model);
    this.ports = model.features?.length ? [new Ports(model)] : [];
    this.specifiedHeads = new SpecifiedHeads(model);
  }

  get lateral(): Term {
    return this.aquifer.lateral;
  }

  get vertical(): Term {
    return this.aquifer.vertical;
  }

  initialState(): State {
    const { nodes, inputs, features = [] } = this.model;
    const [heads, status] = [new Float64Array(this.size), new Uint8Array(this.size)];
    heads.set(inputs.initialHead);
    status.set(nodes.status);
    for (let node = 0; node < nodes.count; node++) if (!isWet(status[node])) heads[node] = nodes.bottom[node];
    for (const { first, initial } of features) heads.set(initial, first);
    return { heads, status };
  }

  /** The first guess of a step: the previous state, with the step's specified heads. */
  startOfStep(step: TimeStep, previous: State): Conditions {
    const heads = previous.heads.slice();
    const memory = this.memory?.follow(step.index, previous);
    const conditions = { step, heads, status: previous.status.slice(), previous, lagged: false, memory };
    this.enter(step);
    this.specifiedHeads.release(conditions.status);
    for (const { nodes } of this.heldHeads) for (const node of nodes) if (node >= 0) heads[node] = 0;
    for (const term of this.heldHeads) {
      term.evaluate(conditions);
      term.nodes.forEach((node, entry) => {
        if (node < 0) return;
        heads[node] += term.flows[entry];
        conditions.status[node] = NodeStatus.Fixed;
      });
    }
    return conditions;
  }

  evaluate(conditions: Conditions): void {
    this.conditions = conditions;
    this.enter(conditions.step);
    const storage = conditions.step.steady ? [] : [this.aquifer.storage];
    this.terms = [...this.aquifer.faces, ...storage, ...[...this.stresses.values()].flat(), ...this.ports];
    for (const term of this.terms) term.evaluate(conditions);
  }

  /** The net inflow of each variable unknown, and 0 for the others. */
  imbalance(into: Float64Array): void {
    into.fill(0);
    for (const { nodes, others, drawsFromOthers, flows } of this.terms) {
      addFlows(flows, nodes, drawsFromOthers ? others : undefined, into);
    }
    keepVariable(into, this.conditions.status);
  }

  /** What storage makes each equation depend on its own unknown at the start of the step. A steady step has none. */
  get previousSlopes(): Float64Array | undefined {
    if (this.conditions.step.steady) return undefined;
    const { previousSlopes } = this.aquifer.storage;
    if (previousSlopes.length === this.size) return previousSlopes;
    (this.paddedSlopes ??= new Float64Array(this.size)).set(previousSlopes);
    return this.paddedSlopes;
  }

  /** How the equations depend on the start of the step otherwise. */
  previousLinks(): PreviousLink[] {
    const { status } = this.conditions;
    const links: PreviousLink[] = [];
    for (const { previousStencil, nodes, others } of this.terms) {
      for (let flow = 0; previousStencil?.size && flow < nodes.length; flow++) {
        const [into, from] = [nodes[flow], others?.[flow] ?? -1];
        previousStencil.visit(flow, (unknown, slope) => {
          if (into >= 0 && status[into] === NodeStatus.Variable) links.push({ equation: into, unknown, slope });
          if (from >= 0 && status[from] === NodeStatus.Variable) links.push({ equation: from, unknown, slope: -slope });
        });
      }
    }
    return links;
  }

  /** The term that holds the flows of a table, if it acts in the step. */
  stress(table: number): Term | undefined {
    return this.stresses.get(table)?.[0];
  }

  /** The terms of each table of a step. Evaluate the equations anew before reading them again. */
  stressesAt(step: TimeStep): ReadonlyMap<number, readonly Term[]> {
    this.enter(step);
    return this.stresses;
  }

  /** Those whose inputs matter in the step. Specified heads can outlast the periods that list them. */
  tablesInUse(): Set<number> {
    return new Set([...this.stresses.keys(), ...this.heldHeads.flatMap(({ tableIndex }) => tableIndex ?? [])]);
  }

  /** The derivatives of all the terms that use an input. */
  partials(name: InputName): TermPartials[] {
    const terms =
      name.input === PROBE_WELL_RATE
        ? [this.probeWell, ...this.terms.filter((term) => term instanceof Offer)]
        : [...this.terms, ...this.heldHeads];
    return terms.flatMap((term) => this.partialsOf(term, name).map((partials) => ({ ...partials, term })));
  }

  partialsOf(term: Term, name: InputName): InputPartials[] {
    return this.properties.partials(term, name, this.conditions);
  }

  /** Its arrays hold until the next `evaluate`. */
  flows(): StepFlows {
    const { step, status } = this.conditions;
    const stresses = [...this.stresses].flatMap(([table, [own, returned]]): StressFlows[] => {
      if (!own) return [];
      const groups = own instanceof Law ? own.groups() : undefined;
      const { nodes, flows } = groups ? Object.values(groups)[0] : own;
      const counted = flows.slice();
      for (let n = 0; n < nodes.length; n++) if (nodes[n] >= 0 && status[nodes[n]] === NodeStatus.Fixed) counted[n] = 0;
      return [{ table, nodes, flows: counted, returned: returned?.flows, groups }];
    });
    return { ...this.aquifer.flows(step.steady), stresses };
  }

  private get probeWell(): ProbeWell {
    return (this.probe ??= new ProbeWell(this.model, () => this.terms.filter((term) => term instanceof Well)));
  }

  private enter(step: TimeStep): void {
    const { model, entered } = this;
    const isSame =
      entered?.period === step.period && (entered.index === step.index || !model.periods[step.period].stepTables);
    if (isSame) return;
    this.entered = step;
    const tables = tablesAt(model, step);
    const changes = tables.filter((table) => changesAquifer(model, model.tables[table]));
    const { standIns } = model.periods[step.period];
    if (
      changes.join() !== this.properties.tables.join() ||
      standIns !== (entered && model.periods[entered.period].standIns)
    ) {
      this.properties = new Properties(
        standIns ? { ...model, tables: Object.assign([...model.tables], standIns) } : model,
        changes,
      );
      this.aquifer = new Aquifer(this.properties.model, changes);
      this.stresses.clear();
    }
    const { stresses, properties } = this;
    this.stresses = new Map(
      tables.map((table) => [table, stresses.get(table) ?? stressTerms(properties.model, table)]),
    );
    this.heldHeads = this.specifiedHeads.termsAt(step, properties.model.tables);
  }
}

function addFlows(flows: Float64Array, nodes: Int32Array, sources: Int32Array | undefined, into: Float64Array): void {
  for (let n = 0; n < nodes.length; n++) {
    if (nodes[n] >= 0) into[nodes[n]] += flows[n];
    if (sources && sources[n] >= 0) into[sources[n]] -= flows[n];
  }
}

function keepVariable(values: Float64Array, status: Uint8Array): void {
  for (let node = 0; node < status.length; node++) if (status[node] !== NodeStatus.Variable) values[node] = 0;
}
