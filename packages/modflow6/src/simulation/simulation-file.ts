import { describePlace, InputError, suggestion, type Warn } from "@adj/base";
import { type Line, quoted } from "@adj/fortran";
import { attempt, type OnProblem } from "@adj/simulation";
import { BlockFile } from "../blocks/block-file.js";
import { readChoice, readKeyword, remainingWords } from "../blocks/fields.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import type { ExchangeEntry, ModelEntry } from "../package/context.js";
import { readModelFile } from "./model-file.js";

const FORMAT = {
  options: {
    CONTINUE: "ignored",
    NOCHECK: "ignored",
    MEMORY_PRINT_OPTION: "ignored",
    PROFILE_OPTION: "ignored",
    MAXERRORS: "ignored",
    PRINT_INPUT: "ignored",
    HPC6: "ignored",
  },
  blocks: ["TIMING", "MODELS", "EXCHANGES", "SOLUTIONGROUP"],
} as const;

/** Those with a description leave the flow as it is, unless a flow model has BUY or VSC, which are refused. */
const MODEL_TYPES = {
  GWF6: "",
  GWT6: "transport",
  GWE6: "energy transport",
  PRT6: "particle tracking",
  CHF6: "",
  OLF6: "",
  SWF6: "",
};

const PASSIVE_EXCHANGES = ["GWF6-GWT6", "GWF6-GWE6", "GWF6-PRT6", "GWT6-GWT6", "GWE6-GWE6"];

export interface SimulationFile {
  timing: FileName;
  models: ModelEntry[];
  exchanges: ExchangeEntry[];
  /** The IMS files of the flow models. */
  solvers: FileName[];
}

/** Reads mfsim.nam, and the name file of each flow model. */
export function readSimulationFile(path: string, files: InputFiles, warn: Warn, onProblem: OnProblem): SimulationFile {
  const file = new BlockFile({ path }, FORMAT, files);
  const timing = readTimingName(file);
  const names = new Set<string>();
  const models: ModelEntry[] = [];
  for (const line of file.block("MODELS").lines()) {
    const type = readKeyword(line, "type of model", MODEL_TYPES);
    const [fileName, name] = [files.name(line), line.word("the model's name").toUpperCase()];
    if (names.has(name)) throw line.error(`there is already a model named ${name}`);
    names.add(name);
    if (type === "GWF6") models.push(readModelFile(fileName, name, files, warn, onProblem));
    else if (!MODEL_TYPES[type]) onProblem(line.error(`${type} models, of surface water flow, are not supported`));
    else warn(`${describePlace(line.place)}: the ${MODEL_TYPES[type]} model ${name} is passed over`);
  }
  if (models.length === 0) throw file.block("MODELS").error("the simulation has no GWF6 model");

  const exchanges: ExchangeEntry[] = [];
  let number = 0;
  for (const line of file.optionalBlock("EXCHANGES")?.lines() ?? []) {
    const name = `GWF-GWF_${++number}`;
    const exchange = attempt(() => readExchange(line, name, models, files), onProblem);
    if (exchange) exchanges.push(exchange);
  }
  return { timing, models, exchanges, solvers: readSolutions(file, models, exchanges) };
}

function readTimingName(file: BlockFile): FileName {
  const block = file.block("TIMING");
  const [line] = block.lines();
  if (!line) throw block.error("TDIS6 is missing from the TIMING block");
  readChoice(line, "the TIMING block", ["TDIS6"]);
  return file.files.name(line);
}

function readExchange(line: Line, name: string, models: ModelEntry[], files: InputFiles): ExchangeEntry | undefined {
  const type = line.keyword();
  if (PASSIVE_EXCHANGES.includes(type)) return undefined;
  if (type !== "GWF6-GWF6") throw line.error(`exchanges of the type ${quoted(type)} are not supported`);
  const names = models.map((model) => model.name);
  const readModel = (): number => {
    const model = line.word("the name of a model").toUpperCase();
    if (names.includes(model)) return names.indexOf(model);
    throw line.error(`there is no flow model named ${quoted(model)}.${suggestion(model, names)}`);
  };
  return { ...files.name(line), name, models: [readModel(), readModel()] };
}

function readSolutions(file: BlockFile, models: ModelEntry[], exchanges: ExchangeEntry[]): FileName[] {
  const solvers: (FileName | undefined)[] = models.map(() => undefined);
  for (const block of file.blocks("SOLUTIONGROUP")) {
    for (const line of block.lines()) {
      if (readChoice(line, "a solution", ["IMS6", "EMS6", "MXITER"]) === "MXITER") continue;
      const solver = file.files.name(line);
      const names = remainingWords(line);
      for (const [index, { name }] of models.entries()) if (names.includes(name)) solvers[index] = solver;
    }
  }
  const unsolved = models.find((_, index) => !solvers[index]);
  if (unsolved) throw new InputError(`no SOLUTIONGROUP solves the model ${unsolved.name}`, unsolved.place);
  const split = exchanges.find(({ models: [first, second] }) => solvers[first] !== solvers[second]);
  if (split) throw new InputError("the two models of a GWF6-GWF6 exchange must be in one solution", split.place);
  return [...new Set(solvers as FileName[])];
}
