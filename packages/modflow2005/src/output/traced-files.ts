import { append } from "@adj/base";
import { timeSteps, type TimeStep } from "@adj/flow";
import { cellsOfTerms, type FlowTerm, type ObservationSpec, type Simulation, type TracedFile } from "@adj/simulation";
import type { Gage } from "../model-input/streams/gage-columns.js";
import type { OutputPlan } from "./plan.js";

/** The files of observation packages and of gages. One that also takes other output cannot be followed. */
export function tracedFiles(simulation: Simulation, plan: OutputPlan): TracedFile[] {
  const steps = timeSteps(simulation.model.periods);
  const gages = plan.settings.reports.flatMap(({ gages = [] }) => gages);
  const ofGages = gages.flatMap((gage) =>
    plan.reports.filter(({ unit }) => unit === gage.unit).map(({ path }) => gageFile(path, gage, simulation, steps)),
  );
  const ofPackages = packageFiles(simulation, plan);
  const writers = [...ofPackages, ...plan.reports, ...plan.arrays].map(({ path }) => path);
  return [...ofPackages, ...ofGages].filter(
    ({ path }) => path !== plan.listingPath && writers.indexOf(path) === writers.lastIndexOf(path),
  );
}

/** Each line starts with a simulated value. Only a file of heads has a heading. */
function packageFiles({ observations }: Simulation, plan: OutputPlan): TracedFile[] {
  const linesOfPath = new Map<string, (ObservationSpec | undefined)[]>();
  for (const { path, first, end, plotSymbols } of plan.observations) {
    if (!plotSymbols && observations[first].kind === "head") append(linesOfPath, path, undefined);
    for (const spec of observations.slice(first, end)) append(linesOfPath, path, spec);
  }
  return [...linesOfPath].map(([path, lines]) => ({
    path,
    simulatedAt: (line, word) => (word ? undefined : lines[line]),
  }));
}

function gageFile(path: string, { heading, columns }: Gage, simulation: Simulation, steps: TimeStep[]): TracedFile {
  const headingLines = heading.split("\n").length - 1;
  const simulatedAt: TracedFile["simulatedAt"] = (line, word) => {
    const [step, column] = [steps[line - headingLines], columns[word - 1]];
    if (!step || !column) return undefined;
    const termsAt = (at: TimeStep, share: number): FlowTerm[] =>
      column.groupsAt(at).map((group) => ({ step: at.index, share, group }));
    const less = column.less?.(step) ?? { value: 0 };
    const terms = [...termsAt(step, 1), ...("step" in less ? termsAt(steps[less.step], -1) : [])];
    const constant = "value" in less ? -less.value : 0;
    return {
      name: column.name,
      kind: "gage-value",
      weight: 1,
      cells: cellsOfTerms(simulation, terms),
      terms,
      constant,
    };
  };
  return { path, simulatedAt };
}
