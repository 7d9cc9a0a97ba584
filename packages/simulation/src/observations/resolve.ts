import { emptyMeasure, type Measure, type NodeSample, type StressSample } from "@adj/adjoint";
import { append, InputError, listNames, type Warn } from "@adj/base";
import { highestWetNode, isUpstream, describeStep, isWet, NodeStatus, timeSteps } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { describeCell, nodesOfCells } from "../grid.js";
import { stencilOf, type Stencil } from "./interpolation.js";
import {
  DEFAULT_DRY_VALUE,
  type FlowObservation,
  type FlowTerm,
  type HeadObservation,
  type ObservationSpec,
  type StepShare,
} from "./spec.js";

export interface ResolvedObservation {
  spec: ObservationSpec;
  measure: Measure;
  /** Set when dry: the stand-in (HOBDRY), and the measure is empty. */
  dryValue?: number;
}

type Visit = (status: Uint8Array) => void;

/** Turns observations into sums of heads and flows. Asks for each step's status once at most, in order. */
export function resolveObservations(
  specs: ObservationSpec[],
  flow: FlowModel,
  statusAt: (step: number) => Uint8Array,
  warn: Warn,
): ResolvedObservation[] {
  const nodeOfCell = nodesOfCells(flow.grid);
  const visits = new Map<number, Visit[]>();

  const inFixedCells = new Set<string>();
  const points = new Map<number, ResolvedObservation[]>();
  const resolved = specs.map((spec): ResolvedObservation => {
    if (spec.kind === "head" && isPoint(spec)) {
      const result = { spec, measure: pointMeasure(spec, nodeOfCell) };
      for (const { step } of spec.time) append(points, step, result);
      return result;
    }
    const result: ResolvedObservation = { spec, measure: emptyMeasure() };
    if (spec.kind === "head") {
      for (const [time, sign] of [[spec.referenceTime ?? [], -1] as const, [spec.time, 1] as const]) {
        const sample = headSampler(spec, result, flow, nodeOfCell);
        for (const { step, share } of time)
          append(visits, step, (status) => sample({ step, share: sign * share }, status));
      }
    } else {
      for (const term of spec.terms)
        append(visits, term.step, (status) => sampleFlows(term, result, flow, status, inFixedCells));
    }
    return result;
  });

  for (const step of [...new Set([...visits.keys(), ...points.keys()])].sort((a, b) => a - b)) {
    const status = statusAt(step);
    for (const visit of visits.get(step) ?? []) visit(status);
    for (const point of points.get(step) ?? []) {
      const { cells, dryValue } = point.spec as HeadObservation;
      if (nodeOfCell[cells[0]] < 0 || !isWet(status[nodeOfCell[cells[0]]])) point.dryValue = dryValue;
    }
  }

  for (const result of resolved) {
    if (result.dryValue !== undefined) result.measure = emptyMeasure();
    else if (result.spec.kind !== "head" || !isPoint(result.spec)) result.measure = tidy(result.measure);
  }
  const dry = resolved.filter(({ dryValue }) => dryValue !== undefined).map(({ spec }) => spec.name);
  if (dry.length) {
    warn(
      "these observations need a cell that is dry or inactive, so their sensitivities are 0 and a gradient " +
        `leaves them out: ${listNames(dry)}`,
    );
  }
  if (inFixedCells.size) {
    warn(
      "these observations include a boundary in a constant-head cell. They count its flow, as MODFLOW's observation " +
        `packages do, though it is no part of the water budget: ${listNames([...inFixedCells])}`,
    );
  }
  const thin = resolved.filter(({ measure }) =>
    measure.fixedHeadFlows.some(({ node, asReported }) => asReported && isUpstream(flow.model, node)),
  );
  if (thin.length) {
    warn(
      "MODFLOW-NWT's CHOB leaves the saturated thickness out of lateral flow in convertible layers, and so do these " +
        `observations; a chd row in --obs gives the true flow: ${listNames(thin.map(({ spec }) => spec.name))}`,
    );
  }
  return resolved;
}

/** The head at one cell's centre. There can be millions, so these take a way that leaves little behind. */
const isPoint = ({ cells, rowOffset, columnOffset, referenceTime }: HeadObservation): boolean =>
  cells.length === 1 && !rowOffset && !columnOffset && !referenceTime;

const NONE: never[] = [];

function pointMeasure({ cells, time, proportions }: HeadObservation, nodeOfCell: Int32Array): Measure {
  const heads = time
    .filter(({ share }) => share * proportions[0] !== 0)
    .map(({ step, share }) => ({ step, node: nodeOfCell[cells[0]], weight: share * proportions[0] }));
  return { heads, stressFlows: NONE, fixedHeadFlows: NONE };
}

/** Samples the steps around one time. A stencil that lost a cell in the first stays so in the second, as in MODFLOW. */
function headSampler(
  spec: HeadObservation,
  result: ResolvedObservation,
  { grid }: FlowModel,
  nodeOfCell: Int32Array,
): (at: StepShare, status: Uint8Array) => void {
  let stencil: Stencil = stencilOf(grid, spec, () => true);
  return ({ step, share }, status) => {
    const wet = (cell: number): boolean => nodeOfCell[cell] >= 0 && isWet(status[nodeOfCell[cell]]);
    const covers = (cell: number): boolean => wet(cell) && stencil.every(({ shift }) => wet(cell + shift));
    // The first layer alone shapes the stencil; the others must fit it.
    const [first] = spec.cells;
    if (!covers(first)) stencil = stencilOf(grid, spec, (shift) => wet(first + shift));
    if (!spec.cells.every(covers)) {
      result.dryValue = spec.dryValue;
      return;
    }
    spec.cells.forEach((cell, index) => {
      for (const { shift, weight } of stencil) {
        const node = nodeOfCell[cell + shift];
        result.measure.heads.push({ step, node, weight: share * spec.proportions[index] * weight });
      }
    });
  };
}

/** `inFixedCells` collects the observations of a boundary that lies in a constant-head cell. */
function sampleFlows(
  { step, share, group }: FlowTerm,
  result: ResolvedObservation,
  { model, grid }: FlowModel,
  status: Uint8Array,
  inFixedCells: Set<string>,
): void {
  const { spec, measure } = result;
  const { asReported } = spec as FlowObservation;
  for (let index = 0; index < group.factors.length; index++) {
    const weight = share * group.factors[index];
    if ("unknowns" in group) {
      measure.heads.push({ step, node: group.unknowns[index], weight });
      if (!isWet(status[group.unknowns[index]])) result.dryValue = DEFAULT_DRY_VALUE;
      continue;
    }
    if ("into" in group) {
      (measure.faceFlows ??= []).push({ step, node: group.into[index], from: group.from[index], weight });
      continue;
    }
    if ("initialHeads" in group) {
      (measure.initialHeads ??= []).push({ step, node: group.initialHeads[index], weight });
      continue;
    }
    if ("entries" in group) {
      const [table, entry] = [group.tables[index], group.entries[index]];
      const listed = model.tables[table];
      if (group.flows !== undefined) {
        if (listed.kind === "well" && status[listed.nodes[entry]] !== NodeStatus.Variable) continue;
        measure.stressFlows.push({ step, table, entry, weight, group: group.flows });
        continue;
      }
      const top = listed.nodes[entry];
      const state =
        status["highestWet" in listed && listed.highestWet ? highestWetNode(model.nodes, status, top) : top];
      const isReportedOnly = state === NodeStatus.Fixed && asReported;
      if (state === NodeStatus.Variable || isReportedOnly) measure.stressFlows.push({ step, table, entry, weight });
      if (isReportedOnly) inFixedCells.add(spec.name);
      continue;
    }
    const node = group.nodes[index];
    if (status[node] !== NodeStatus.Fixed) {
      const [where, when] = [describeCell(grid, grid.cellOfNode[node]), describeStep(timeSteps(model.periods)[step])];
      throw new InputError(`observation ${spec.name} needs a constant head at ${where}, but there is none in ${when}`);
    }
    measure.fixedHeadFlows.push({ step, node, weight, ...(asReported && { asReported }) });
  }
}

function tidy({ heads, stressFlows, fixedHeadFlows, ...others }: Measure): Measure {
  const byNode = ({ step, node }: NodeSample): string => `${step} ${node}`;
  const byEntry = ({ step, table, entry, group }: StressSample): string => `${step} ${table} ${entry} ${group}`;
  return {
    ...others,
    heads: merged(heads, byNode),
    stressFlows: merged(stressFlows, byEntry),
    fixedHeadFlows: merged(fixedHeadFlows, byNode),
  };
}

/** Adds up samples of the same thing, and drops those that count for nothing. */
function merged<Sample extends { weight: number }>(samples: Sample[], keyOf: (sample: Sample) => string): Sample[] {
  const sums = new Map<string, Sample>();
  for (const sample of samples) {
    const key = keyOf(sample);
    const sum = sums.get(key);
    if (sum) sum.weight += sample.weight;
    else sums.set(key, sample);
  }
  return [...sums.values()].filter(({ weight }) => weight !== 0);
}
