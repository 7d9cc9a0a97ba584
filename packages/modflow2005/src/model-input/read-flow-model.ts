import { InputError, Shelf, ShelvedMap } from "@adj/base";
import type { TextReader } from "@adj/fortran";
import { attempt as attemptWith, type OnProblem, type FlowModel, Names } from "@adj/simulation";
import { buildAquifer, checkAquifer } from "./aquifer/aquifer.js";
import { flowPackageOf, neutralProperties, readFlowPackage } from "./aquifer/flow-package.js";
import { numberNodes } from "./aquifer/nodes.js";
import { ArrayReader } from "./arrays.js";
import { readBas } from "./bas.js";
import type { Context } from "./context.js";
import { readDis } from "./dis.js";
import { checkFileTypes } from "./file-types.js";
import type { NameFile } from "./name-file.js";
import { readMult, readZone } from "./named-arrays.js";
import { notesTo } from "./notes.js";
import { ParameterBook } from "./parameters.js";
import { readPlacement } from "./placement.js";
import type { ModelSettings, ReadOptions } from "./settings.js";
import { readSolverSettings } from "./solvers.js";
import type { StressContext } from "./stresses/stress-package.js";
import { type Attempt, readStresses } from "./stresses/stresses.js";

/** Reads the files that define the flow. It takes the name file's readers to their ends: call it once for each. */
export function readFlowModel(nameFile: NameFile, options: ReadOptions): { flow: FlowModel; settings: ModelSettings } {
  let faultless = true;
  const report: OnProblem = (error) => {
    if (!options.onProblem) throw error;
    faultless = false;
    options.onProblem(error);
  };
  const attempt: Attempt = (step) => attemptWith(step, report);

  try {
    checkFileTypes(nameFile, options.warn, report);
    const context = readBasics(nameFile, options, attempt);
    const flowPackage = attempt(() => flowPackageOf(nameFile));
    const read = readModel(flowPackage, context, options, attempt);
    if (faultless) context.parameters.noteUnusedValues(context.note);
    return read;
  } finally {
    for (const note of new Set(nameFile.notes.splice(0))) options.warn(note);
  }
}

function readBasics(
  nameFile: NameFile,
  { warn, parameterValues, shelf = new Shelf() }: ReadOptions,
  attempt: Attempt,
): Context {
  const open = (type: string): TextReader => {
    if (!nameFile.entry(type)) throw new InputError(`the name file has no ${type} file`, { file: nameFile.path });
    return nameFile.open(type)!;
  };
  const note = notesTo(warn);
  const arrays = new ArrayReader(nameFile, note, shelf);
  const dis = readDis(open("DIS"), arrays);
  const { shape } = dis;
  const basic = readBas(open("BAS6"), shape, arrays, note);
  const multipliers = nameFile.entry("MULT")
    ? attempt(() => readMult(open("MULT"), shape, arrays, note))
    : new Names<never>("multiplier array");
  const zones = nameFile.entry("ZONE")
    ? attempt(() => readZone(open("ZONE"), shape, arrays, note))
    : new Names<never>("zone array");
  const parameters = new ParameterBook();
  if (nameFile.entry("PVAL")) attempt(() => parameters.readPval(open("PVAL")));
  if (parameterValues) parameters.override(parameterValues);
  return { nameFile, note, shelf, arrays, dis, basic, multipliers, zones, parameters, budgetUnits: {} };
}

function readModel(
  flowPackage: FlowModel["flowPackage"] | undefined,
  context: Context,
  { logMultipliers = new Set() }: ReadOptions,
  attempt: Attempt,
): { flow: FlowModel; settings: ModelSettings } {
  const { nameFile, basic, dis, parameters, budgetUnits } = context;
  const properties =
    (flowPackage && attempt(() => readFlowPackage(flowPackage, context, logMultipliers))) ?? neutralProperties(context);
  const newton = flowPackage === "UPW";
  const numbering = numberNodes(context, properties, newton);
  if (numbering.status.length === 0)
    throw new InputError("the model has no active cell", { file: nameFile.entry("BAS6")!.path });
  const aquifer = buildAquifer(context, properties, numbering);
  attempt(() => checkAquifer(aquifer, context, properties, numbering));

  const { lateral } = aquifer;
  const stresses: StressContext = {
    ...context,
    numbering,
    properties,
    lateral,
    aquifer,
    newton,
    tables: [],
    features: [],
    reports: [],
    auxiliary: new ShelvedMap(context.shelf),
    listCells: new ShelvedMap(context.shelf),
    budgetLayout: { auxiliaryNames: {}, layers: new Map() },
  };
  context.shelf.allowFor(numbering.status.length);
  context.arrays.shelveFromNowOn();
  readStresses(stresses, attempt);
  const { tables, features, reports, auxiliary, listCells, budgetLayout } = stresses;
  const { countsFixedToFixed, ...basicSettings } = basic;
  const { periods, timeUnit, lengthUnit } = dis;
  const { dryHead, marksDryHeads } = properties;
  const model = {
    ...aquifer,
    countsFixedToFixed,
    ...(features.length > 0 && { features }),
    tables,
    periods,
    solver: readSolverSettings(nameFile, context.note),
  };
  const { calendar, ...placement } = readPlacement(nameFile.comments, numbering.grid, timeUnit);
  return {
    flow: {
      flowPackage: flowPackage ?? "LPF",
      grid: { ...numbering.grid, ...placement },
      model,
      parameters: parameters.all,
      ...(calendar && { calendar }),
    },
    settings: {
      ...basicSettings,
      timeUnit,
      lengthUnit,
      dryHead,
      marksDryHeads,
      budgetUnits,
      auxiliary,
      listCells,
      budgetLayout,
      reports,
    },
  };
}
