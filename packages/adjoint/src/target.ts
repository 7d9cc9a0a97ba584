import { append } from "@adj/base";
import type { FaceWeights, FlowVisitor, Solution } from "@adj/flow";
import type { Measure, NodeSample } from "./measure.js";

export { append };

/** What one row of sensitivities differentiates. Plain data: adjoint files store it. */
export interface Target {
  measure: Measure;
  /** Adds the flows through all faces, or their Darcy fluxes, as weighted for a transport measurement. */
  transport?: { measurement: number; perArea: boolean };
}

/** Undefined where all weights are 0. The arrays hold until the next call. */
export type FaceWeightsReader = (measurement: number, step: number) => FaceWeights | undefined;

export const emptyMeasure = (): Measure => ({ heads: [], stressFlows: [], fixedHeadFlows: [] });

/** A list of targets, as they see a solution step by step. Rows are indices into the list. */
export class TargetSet {
  /** Only of the rows with more than a few heads. */
  private readonly samples = new Map<number, Map<number, Measure>>();

  constructor(
    readonly targets: readonly Target[],
    readonly solution: Solution,
    private readonly readFaceWeights: FaceWeightsReader = () => undefined,
  ) {
    targets.forEach(({ measure }, row) => isFewHeads(measure) || this.samples.set(row, splitBySteps(measure)));
  }

  /** The steps that a row looks at, ascending. */
  stepsOf(row: number): number[] {
    if (this.isTransport(row)) return this.solution.system.equations.steps.map(({ index }) => index);
    return [
      ...(this.samples.get(row)?.keys() ?? new Set(this.targets[row].measure.heads.map(({ step }) => step))),
    ].sort((a, b) => a - b);
  }

  /** The steps that any of these rows looks at, ascending, each with its rows. */
  rowsByStep(rows: Iterable<number> = this.targets.keys()): Map<number, number[]> {
    const byStep = new Map<number, number[]>();
    for (const row of rows) for (const step of this.stepsOf(row)) append(byStep, step, row);
    return new Map([...byStep].sort(([a], [b]) => a - b));
  }

  isTransport(row: number): boolean {
    return this.targets[row].transport !== undefined;
  }

  looksAt(row: number, step: number): boolean {
    return this.isTransport(row) || (this.samples.get(row)?.has(step) ?? this.headsAt(row, step).length > 0);
  }

  visitFlows(row: number, step: number, visitor: FlowVisitor): void {
    const { solution } = this;
    const measure = this.samples.get(row)?.get(step);
    for (const { table, entry, weight, group } of measure?.stressFlows ?? []) {
      solution.observedAt(step).visitStress(table, entry, weight, visitor, group);
    }
    for (const { node, weight, asReported = false } of measure?.fixedHeadFlows ?? []) {
      solution.observedAt(step).visitFixedNode(node, weight, asReported, visitor);
    }
    for (const { node, from, weight } of measure?.faceFlows ?? []) {
      solution.observedAt(step).visitFace(node, from, weight, visitor);
    }
    for (const { node, weight } of measure?.initialHeads ?? [])
      visitor(solution.observedAt(step).initialHeads, node, weight);
    const { transport } = this.targets[row];
    const weights = transport && this.readFaceWeights(transport.measurement, step);
    if (weights) solution.observedAt(step).visitFaces(weights, transport.perArea, visitor);
  }

  /** Visits the derivative of a row to the heads of a step: its source in the adjoint equations. Nodes may repeat. */
  visitSource(row: number, step: number, add: (node: number, value: number) => void): void {
    for (const { node, weight } of this.headsAt(row, step)) add(node, weight);
    this.visitFlows(row, step, (term, flow, weight) =>
      term.visitSlopes(flow, (node, slope) => add(node, weight * slope)),
    );
  }

  /** Visits the derivative of what a row sees in a step to the unknowns at the start of that step. */
  visitPreviousSource(row: number, step: number, add: (node: number, value: number) => void): void {
    if (step === 0 || !this.solution.system.equations.hasLaws) return;
    this.visitFlows(row, step, (term, flow, weight) =>
      term.previousStencil?.visit(flow, (node, slope) => add(node, weight * slope)),
    );
  }

  /** For each row, what its value would be if no heads cancelled: the scale of its rounding. */
  sizes(): number[] {
    const sizes = this.values().map(Math.abs);
    for (const [step, rows] of this.rowsByStep()) {
      const { heads } = this.solution.readState(step);
      for (const row of rows)
        this.visitSource(row, step, (node, value) => (sizes[row] += Math.abs(value * heads[node])));
    }
    return sizes;
  }

  /** The simulated value of each row. */
  values(): number[] {
    const values = this.targets.map(() => 0);
    for (const [step, rows] of this.rowsByStep()) {
      const { heads } = this.solution.readState(step);
      for (const row of rows) {
        for (const { node, weight } of this.headsAt(row, step)) values[row] += weight * heads[node];
        this.visitFlows(row, step, (term, flow, weight) => (values[row] += weight * term.flows[flow]));
      }
    }
    return values;
  }

  private headsAt(row: number, step: number): NodeSample[] {
    const split = this.samples.get(row);
    return split
      ? (split.get(step)?.heads ?? [])
      : this.targets[row].measure.heads.filter((head) => head.step === step);
  }
}

const FEW_HEADS = 8;

const isFewHeads = ({ heads, ...others }: Measure): boolean =>
  heads.length <= FEW_HEADS && Object.values(others).every((samples) => !samples?.length);

function splitBySteps({ heads, stressFlows, fixedHeadFlows, faceFlows, initialHeads }: Measure): Map<number, Measure> {
  const byStep = new Map<number, Measure>();
  const at = (step: number): Measure => byStep.get(step) ?? byStep.set(step, emptyMeasure()).get(step)!;
  for (const sample of heads) at(sample.step).heads.push(sample);
  for (const sample of stressFlows) at(sample.step).stressFlows.push(sample);
  for (const sample of fixedHeadFlows) at(sample.step).fixedHeadFlows.push(sample);
  for (const sample of faceFlows ?? []) (at(sample.step).faceFlows ??= []).push(sample);
  for (const sample of initialHeads ?? []) (at(sample.step).initialHeads ??= []).push(sample);
  return byStep;
}
