import { emptyMeasure, TargetSet, type Target } from "@adj/adjoint";
import { append, listNames } from "@adj/base";
import { isEmptied, isUpstream } from "@adj/flow";
import type { ObservationSummary } from "@adj/formats";
import { resolveObservations, type ObservationSpec, type ResolvedObservation } from "@adj/simulation";
import { overflow } from "./check-finite.js";
import type { ForwardRun } from "./forward-run.js";

export interface Observed {
  summary: ObservationSummary;
  target: Target;
}

/** The simulated value and the target of each observation, numbered from `firstNumber`. */
export function observe(run: ForwardRun, specs: ObservationSpec[], firstNumber = 1): Observed[] {
  if (!specs.length) return [];
  const statusAt = (step: number): Uint8Array => run.state(step).status;
  const resolved = resolveObservations(specs, run.simulation, statusAt, (message) => run.warn(message));
  warnOfEmptiedCells(run, resolved);
  const targets = resolved.map(({ measure }) => ({ measure }));
  const values = new TargetSet(targets, run.solution).values();
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw overflow(`the simulated value of ${specs[bad].name}`);
  return resolved.map(({ spec: { name, kind, observed, weight, cells }, dryValue }, n) => ({
    target: targets[n],
    summary: {
      number: firstNumber + n,
      name,
      kind,
      simulated: dryValue ?? values[n] + ((specs[n].kind !== "head" && specs[n].constant) || 0),
      observed,
      weight,
      dry: dryValue === undefined ? undefined : true,
      cells,
    },
  }));
}

export function observeTransport({ transport }: ForwardRun, firstNumber: number): Observed[] {
  return (transport?.measurements ?? []).map(({ name, cell }, measurement) => ({
    target: { measure: emptyMeasure(), transport: { measurement, perArea: transport!.perArea } },
    summary: { number: firstNumber + measurement, name, kind: "conc", cells: [cell] },
  }));
}

function warnOfEmptiedCells(run: ForwardRun, resolved: ResolvedObservation[]): void {
  const { model } = run.simulation;
  // Step by step, as a state may have to be read from a file.
  const samplesOfStep = new Map<number, { node: number; row: number }[]>();
  resolved.forEach(({ measure }, row) => {
    for (const { step, node } of measure.heads) if (isUpstream(model, node)) append(samplesOfStep, step, { node, row });
  });
  const rows = new Set<number>();
  for (const [step, samples] of samplesOfStep) {
    const state = run.state(step);
    for (const { node, row } of samples) if (isEmptied(model, state, node)) rows.add(row);
  }
  if (!rows.size) return;
  run.warn(
    "these observations use a UPW cell whose head is at or below its bottom. Such a head need not be unique, so " +
      "their values and sensitivities may mean little: " +
      listNames(resolved.filter((_, row) => rows.has(row)).map(({ spec }) => spec.name)),
  );
}
