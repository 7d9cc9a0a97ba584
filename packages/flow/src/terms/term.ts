import type { StepMemory } from "../memory/memory.js";
import { NodeStatus, type State } from "../model.js";
import type { InputName } from "../stress-tables.js";
import type { TimeStep } from "../time-steps.js";
import type { Stencil } from "./stencil.js";

/** A pair with -1 in it is passed over. */
export type Link = (equation: number, unknown: number) => void;

/** Where terms are evaluated. */
export interface Conditions extends State {
  step: TimeStep;
  /** At the start of the step. */
  previous: State;
  /** Give the slopes of MODFLOW's Picard iteration, which holds conductances and corrections at the last heads. */
  lagged: boolean;
  /** For a model whose laws have memory between steps. */
  memory?: StepMemory;
}

/** Derivatives of a term's flows to one input array: `values[n]` is that of flow `flows[n]` to entry `entries[n]`. */
export interface InputPartials {
  values: Float64Array;
  /** Absent: n itself. */
  flows?: Int32Array;
  entries?: Int32Array;
}

/**
 * A set of flows, each into one node, with their derivatives. The Newton matrix, the adjoint, the assembly, the budget
 * and flow observations all read this one definition.
 */
export abstract class Term {
  readonly flows: Float64Array;
  /** The derivative of each flow to the head of its node. */
  readonly slopes: Float64Array;
  /** The derivative of each flow to the head of its other node. */
  readonly otherSlopes: Float64Array;
  /** Where it is set, it holds all derivatives to unknowns, in place of those two, and `others` may hold -1. */
  readonly stencil?: Stencil;
  /** Derivatives to unknowns at the start of the step, which only a table's law may have. */
  readonly previousStencil?: Stencil;
  /** Where it is set, the slopes of all other flows stay as they are for as long as the status of the nodes does. */
  varying?: Int32Array;
  /** Flows count in the equations of nodes with this status alone. */
  readonly actsOn: number = NodeStatus.Variable;

  /**
   * @param nodes What each flow enters, or -1.
   * @param others A second node whose head each flow depends on.
   * @param drawsFromOthers What enters a node leaves the other.
   */
  constructor(
    readonly nodes: Int32Array,
    readonly others?: Int32Array,
    readonly drawsFromOthers: boolean = false,
  ) {
    this.flows = new Float64Array(nodes.length);
    this.slopes = new Float64Array(nodes.length);
    this.otherSlopes = new Float64Array(others?.length ?? 0);
  }

  /** With a stencil: names every pair of an equation and an unknown that it can depend on. */
  links?(link: Link): void;

  /** Visits the derivatives of one flow to the unknowns, which may repeat. */
  visitSlopes(flow: number, visitor: (unknown: number, slope: number) => void): void {
    if (this.stencil) return this.stencil.visit(flow, visitor);
    visitor(this.nodes[flow], this.slopes[flow]);
    if (this.others) visitor(this.others[flow], this.otherSlopes[flow]);
  }

  /** Fills the flows and slopes. */
  abstract evaluate(conditions: Conditions): void;

  /** Empty for an input that the term does not use. Call `evaluate` with the same conditions first; they hold until the next. */
  abstract partials(name: InputName, conditions: Conditions): InputPartials[];
}
