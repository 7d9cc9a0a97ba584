import { ONE_STEP_BATCH_ROWS, type ParameterSelection } from "@adj/adjoint";
import { FlowSystem, Solution, timeSteps, type FaceWeights, type State } from "@adj/flow";
import {
  hashOf,
  ScratchStore,
  type ForwardFrame,
  type ForwardHeader,
  type StageDefaults,
  type TransportTargets,
} from "@adj/formats";
import { describeCell, nodeCoordinates, type FlowModel, type Simulation } from "@adj/simulation";
import { planMemory, type MemoryPlan, type Progress, type Resources } from "./resources.js";

const RECENT_STATES = 3;

export function sourceHash({ flowPackage, grid, model, parameters }: FlowModel): string {
  // Where an older model lies on the map is only a comment in its name file.
  return hashOf({ flowPackage, grid: { ...grid, origin: undefined, crs: undefined }, model, parameters });
}

/** A model with its heads in every time step: what a forward file holds. Close it when done. */
export class ForwardRun {
  readonly solution: Solution;
  readonly memory: MemoryPlan;
  readonly store: ScratchStore;
  transport?: TransportTargets;
  /** Where transport weights come from, when not from frames. */
  weightsFile?: { faceWeights(measurement: number, step: number): FaceWeights | undefined; close(): void };
  /** The first states stay as they are, in half of the store's share of memory. */
  private readonly kept: State[] = [];
  private recent: { step: number; state: State }[] = [];

  constructor(
    readonly simulation: Simulation,
    readonly resources: Resources = {},
    readonly defaults: StageDefaults = {},
    private knownSource?: string,
  ) {
    const { grid, model } = simulation;
    this.memory = planMemory(model.nodes.count, timeSteps(model.periods).length, resources.memory);
    this.store = new ScratchStore(this.memory.storeBytes / 2);
    const system = new FlowSystem(model, {
      threads: resources.threads,
      solver: resources.solver ?? defaults.solver,
      solverBytes: this.memory.solverBytes,
      coordinates: nodeCoordinates(grid),
      describeNode: (node) => describeCell(grid, grid.cellOfNode[node]),
      warn: resources.warn,
      guide: resources.guide,
      store: this.store,
    });
    this.solution = new Solution(system, (step) => this.state(step));
  }

  /** An empty run for the frames that follow a header. */
  static fromHeader({ simulation, defaults, source, transport }: ForwardHeader, resources: Resources): ForwardRun {
    return Object.assign(new ForwardRun(simulation, resources, defaults, source), { transport });
  }

  get header(): ForwardHeader {
    const { simulation, defaults, transport } = this;
    return { source: (this.knownSource ??= sourceHash(simulation)), simulation, defaults, transport };
  }

  get stepCount(): number {
    return this.solution.system.equations.steps.length;
  }

  /** Lets the forward solve choose its method, and idle threads map memory, with the sweeps to come in mind. */
  expectSweeps(rows: number, { lumped, distributed }: ParameterSelection): void {
    const { system } = this.solution;
    const { count } = system.model.nodes;
    system.laterSolves = distributed.length ? rows : Math.min(rows, lumped.length);
    const cells = distributed
      .flatMap((n) => lumped[n].parameter.parts)
      .reduce((sum, part) => sum + part.cells.length, 0);
    const sumsBytes =
      8 * Math.min(rows, this.stepCount === 1 ? ONE_STEP_BATCH_ROWS : Infinity) * Math.min(cells, count);
    // States and the steps' matrices take about as much again.
    system.workspace.prepare(Math.min(this.memory.batchBytes + this.memory.operatorBytes, 2 * sumsBytes));
  }

  warn(message: string): void {
    this.resources.warn?.(message);
  }

  progress(label: string, total: number): Progress {
    return this.resources.progress?.(label, total) ?? { advance() {}, stop() {} };
  }

  /** Takes the states in the order of their steps, and may keep their arrays. */
  addState(step: number, state: State): void {
    if ((step + 1) * (state.heads.byteLength + state.status.byteLength) <= this.memory.storeBytes / 2) {
      this.kept[step] = state;
    } else {
      this.store.put(`heads ${step}`, state.heads);
      this.store.put(`status ${step}`, state.status);
    }
  }

  add(frame: ForwardFrame): void {
    if (frame.kind === "state") {
      this.addState(frame.step, { heads: frame.heads.slice(), status: frame.status.slice() });
    } else {
      this.store.put(`lateral ${frame.measurement} ${frame.step}`, frame.lateral);
      this.store.put(`vertical ${frame.measurement} ${frame.step}`, frame.vertical);
    }
  }

  /** The heads and status of the model's nodes at the end of a step, which counts from 0 over the whole run. */
  state(step: number): State {
    if (step < this.kept.length) return this.kept[step];
    const count = this.solution.system.equations.size;
    const state = this.recent.find((entry) => entry.step === step)?.state ?? {
      heads: this.store.get(`heads ${step}`, new Float64Array(count)),
      status: this.store.get(`status ${step}`, new Uint8Array(count)),
    };
    this.recent = [{ step, state }, ...this.recent.filter((entry) => entry.step !== step)].slice(0, RECENT_STATES);
    return state;
  }

  readonly faceWeights = (measurement: number, step: number): FaceWeights | undefined => {
    if (this.weightsFile) return this.weightsFile.faceWeights(measurement, step);
    if (!this.store.has(`lateral ${measurement} ${step}`)) return undefined;
    const { lateral, vertical } = this.simulation.model;
    return {
      lateral: this.store.get(`lateral ${measurement} ${step}`, new Float32Array(lateral.from.length)),
      vertical: this.store.get(`vertical ${measurement} ${step}`, new Float32Array(vertical.upper.length)),
    };
  };

  *stateFrames(): Generator<ForwardFrame> {
    for (let step = 0; step < this.stepCount; step++) yield { kind: "state", step, ...this.state(step) };
  }

  close(): void {
    this.store.close();
    this.weightsFile?.close();
    this.solution.system.close();
  }
}
