import { InputError, type Warn } from "@adj/base";
import type { ModelSettings, NameFile } from "../model-input/index.js";
import type { ReportFile } from "../model-input/package-report.js";
import type { PackageFile } from "../observations/package-file.js";
import { ARRAY_NAMES, type ArrayName, type ArrayTarget, type OutputControl, type StepRequest } from "./control.js";

export interface ArrayFile extends ArrayTarget {
  name: ArrayName;
  path: string;
}

/** Takes the observations from `first` up to `end`. */
export interface ObservationFile {
  path: string;
  first: number;
  end: number;
  /** Present for MODFLOW-2000's layout. */
  plotSymbols?: number[];
}

/** The files that MODFLOW would write for a model, and what goes in each. */
export interface OutputPlan {
  settings: ModelSettings;
  listingPath?: string;
  steps: Map<number, StepRequest>;
  arrays: ArrayFile[];
  /** The cell-by-cell file of each package that has one, by file type. */
  budgets: Record<string, string>;
  compact?: { auxiliary: boolean };
  observations: ObservationFile[];
  reports: (ReportFile & { path: string })[];
}

export function emptyPlan(settings: ModelSettings): OutputPlan {
  return { settings, steps: new Map(), arrays: [], budgets: {}, observations: [], reports: [] };
}

export function outputPaths({ listingPath, arrays, budgets, observations, reports }: OutputPlan): string[] {
  const files = [...arrays, ...observations, ...reports].map(({ path }) => path);
  return [...new Set([...(listingPath ? [listingPath] : []), ...files, ...Object.values(budgets)])];
}

/** Ties output to files. Call it once all input has been read, so that no output can replace an input. */
export function planOutput(
  nameFile: NameFile,
  settings: ModelSettings,
  control: OutputControl | undefined,
  packages: PackageFile[],
  warn: Warn,
): OutputPlan {
  const plan = emptyPlan(settings);
  const listing = nameFile.entry("LIST") ?? nameFile.entry("GLOBAL");
  plan.listingPath = listing && nameFile.outputPath(listing.unit);
  const pathOf = (unit: number, what: string, binary: boolean): string | undefined => {
    if (unit <= 0) return undefined;
    const path = nameFile.outputPath(unit);
    if (path && !(binary && path === plan.listingPath)) return path;
    warn(`${what} is not saved, because unit ${unit} is ${path ? "the listing" : "not in the name file"}`);
    return undefined;
  };

  if (control) {
    plan.steps = control.steps;
    plan.compact = control.compact;
    const requests = [...control.steps.values()];
    for (const name of ARRAY_NAMES) {
      const target = control.arrays[name];
      const path = requests.some(({ layers }) => layers[name]?.length) && pathOf(target.unit, name, !target.format);
      if (path) plan.arrays.push({ ...target, name, path });
    }
    for (const [type, unit] of requests.some(({ saveBudget }) => saveBudget)
      ? Object.entries(settings.budgetUnits)
      : []) {
      const path = pathOf(unit, `the cell-by-cell budget of ${type}`, true);
      if (path) plan.budgets[type] = path;
    }
  }

  for (const file of settings.reports.flatMap(({ files = [] }) => files)) {
    const path = pathOf(file.unit, file.what, false);
    if (path) plan.reports.push({ ...file, path });
  }

  let end = 0;
  for (const { specs, outputUnit } of packages) {
    const first = end;
    end += specs.length;
    const path = specs.length > 0 && pathOf(outputUnit, `the file of simulated ${specs[0].kind} observations`, false);
    if (path) plan.observations.push({ path, first, end });
  }
  const path = end > 0 && simulatedValuesPath(nameFile);
  if (path) plan.observations.push({ path, first: 0, end, plotSymbols: packages.flatMap((file) => file.plotSymbols) });
  return plan;
}

/** MODFLOW-2000's OBS file names the file of observed and simulated values. */
function simulatedValuesPath(nameFile: NameFile): string | undefined {
  const line = nameFile.open("OBS")?.line("OUTNAM");
  const name = line?.word("OUTNAM");
  if (!line || name?.toUpperCase() === "NONE") return undefined;
  const path = nameFile.resolve(`${name}._os`, line.place);
  if (nameFile.isInput(path)) throw new InputError(`output would replace ${path}, which is an input`, line.place);
  return path;
}
