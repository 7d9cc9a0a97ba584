import type { Warn } from "@adj/base";
import { LinearSolver, Workspace, type SolverMethod } from "@adj/sparse";
import { FlowEquations } from "../equations.js";
import { describeUnknown, withFeatureCoordinates } from "../features.js";
import { FlowMatrix } from "../flow-matrix.js";
import type { ArrayStore } from "../memory/checkpoints.js";
import type { Model } from "../model.js";
import type { HeadGuide } from "./guide.js";
import { featureScales } from "./scales.js";

export interface FlowSystemOptions {
  threads?: number;
  solver?: SolverMethod;
  /** What factors may take. */
  solverBytes?: number;
  /** One array an axis. They make the solver's analysis quicker. */
  coordinates?: readonly Float64Array[];
  /** Names a node in messages. */
  describeNode?: (node: number) => string;
  warn?: Warn;
  guide?: HeadGuide;
  /** Keeps the memory that laws carry between steps. */
  store?: ArrayStore;
}

/** A model's equations with the means to solve them. Stages in one process share it, and so its factors. */
export class FlowSystem {
  readonly equations: FlowEquations;
  readonly workspace: Workspace;
  readonly describeNode: (node: number) => string;
  readonly warn: Warn;
  readonly guide?: HeadGuide;
  /** About how many solves will follow the forward run on each of its matrices. It guides the choice of method. */
  laterSolves = 0;
  private madeMatrix?: FlowMatrix;
  private madeSolver?: LinearSolver;

  constructor(
    readonly model: Model,
    private readonly options: FlowSystemOptions = {},
  ) {
    this.equations = new FlowEquations(model, options.store);
    this.workspace = new Workspace({ threads: options.threads });
    const { describeNode = (node: number): string => `node ${node + 1}` } = options;
    this.describeNode = (node) => (node < model.nodes.count ? describeNode(node) : describeUnknown(model, node));
    this.guide = options.guide;
    this.warn = options.warn ?? (() => {});
  }

  /** Made on first use, as is the solver: assembly needs neither. */
  get matrix(): FlowMatrix {
    return (this.madeMatrix ??= new FlowMatrix(this.equations));
  }

  get solver(): LinearSolver {
    const { solver: method, coordinates, solverBytes: memoryBytes } = this.options;
    return (this.madeSolver ??= new LinearSolver(this.workspace, this.matrix.pattern, {
      method,
      coordinates: coordinates && withFeatureCoordinates(this.model, coordinates),
      memoryBytes,
      extraScales: featureScales(this.model),
    }));
  }

  close(): void {
    this.workspace.close();
  }
}
