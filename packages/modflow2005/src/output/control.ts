import { describePlace, suggestion, type Warn } from "@adj/base";
import { type TimeStep, timeSteps } from "@adj/flow";
import type { Line, TextReader } from "@adj/fortran";
import type { FlowModel } from "@adj/simulation";
import type { ModelSettings } from "../model-input/index.js";
import { isWritableFormat } from "./row-format.js";

export const ARRAY_NAMES = ["HEAD", "DRAWDOWN", "IBOUND"] as const;
export type ArrayName = (typeof ARRAY_NAMES)[number];

/** What output control asks for at the end of one time step. */
export interface StepRequest {
  /** The layers to save, from 0 and in order. */
  layers: Partial<Record<ArrayName, number[]>>;
  saveBudget?: boolean;
  printBudget?: boolean;
  /** Later drawdowns count from this step's heads. */
  resetsDrawdown?: boolean;
}

export interface ArrayTarget {
  unit: number;
  /** A Fortran format. Without one the array is binary. */
  format?: string;
  label?: boolean;
}

export interface OutputControl {
  arrays: Record<ArrayName, ArrayTarget>;
  compact?: { auxiliary: boolean };
  /** By the index of the time step. */
  steps: Map<number, StepRequest>;
}

const FALLBACK_FORMATS = { HEAD: "(10(1X1PE13.5))", DRAWDOWN: "(10(1X1PE13.5))", IBOUND: "(20I4)" };

/** Reads an OC file in words or numeric codes. Without one, MODFLOW saves nothing. */
export function readOutputControl(
  reader: TextReader | undefined,
  { grid, model }: FlowModel,
  settings: ModelSettings,
  warn: Warn,
): OutputControl | undefined {
  const first = reader?.peek();
  if (!reader || !first) return undefined;
  const control: OutputControl = {
    arrays: { HEAD: { unit: 0 }, DRAWDOWN: { unit: 0 }, IBOUND: { unit: 0, format: FALLBACK_FORMATS.IBOUND } },
    steps: new Map(),
  };
  const steps = timeSteps(model.periods);
  const layers = [...Array(grid.layers).keys()];
  if (/^[A-Z]/.test(first.peek())) {
    while (!atBlockEnd(reader)) readSetting(reader.line("a setting"), control, warn);
    readBlocks(reader, control, steps, layers);
  } else readCodes(reader, control, steps, layers, settings);
  return control;
}

const atBlockEnd = (reader: TextReader): boolean => (reader.peek()?.peek() ?? "PERIOD") === "PERIOD";

function oneOf<Word extends string>(line: Line, words: readonly Word[]): Word {
  const word = line.keyword() as Word;
  if (words.includes(word)) return word;
  throw line.error(`expected ${words.join(" or ")} in ${line.excerpt}.${word && suggestion(word, words)}`);
}

function readSetting(line: Line, control: OutputControl, warn: Warn): void {
  const subject = oneOf(line, [...ARRAY_NAMES, "COMPACT", "PERIOD"] as const) as ArrayName | "COMPACT";
  if (subject === "COMPACT") {
    oneOf(line, ["BUDGET"]);
    control.compact = { auxiliary: line.accept("AUX") || line.accept("AUXILIARY") };
    return;
  }
  if (oneOf(line, ["SAVE", "PRINT"]) === "PRINT") return;
  const target = control.arrays[subject];
  if (oneOf(line, ["UNIT", "FORMAT"]) === "UNIT") {
    target.unit = line.integer("the unit");
    return;
  }
  // A format holds commas, which would end a word.
  const rest = line.rest();
  const format = /\(.*\)/.exec(rest.replace(/[#!].*/, ""))?.[0] ?? rest;
  target.label = /\)['"]?[\s,]+LABEL\b/i.test(rest);
  target.format = isWritableFormat(format) ? format : FALLBACK_FORMATS[subject];
  if (target.format !== format) {
    warn(`${describePlace(line.place)}: the format ${format} is not supported; ${target.format} is used instead`);
  }
}

function readBlocks(reader: TextReader, control: OutputControl, steps: TimeStep[], allLayers: number[]): void {
  let next = 0;
  while (!reader.atEnd) {
    const heading = reader.line("PERIOD");
    oneOf(heading, ["PERIOD"]);
    const period = heading.integer("the stress period") - 1;
    oneOf(heading, ["STEP"]);
    const step = heading.integer("the time step") - 1;
    // As in MODFLOW, a block for a step that has passed, or does not exist, goes to the next one.
    while (next < steps.length && (steps[next].period - period || steps[next].indexInPeriod - step) < 0) next++;
    if (next === steps.length) return;

    const request: StepRequest = { layers: {}, resetsDrawdown: heading.accept("DDREFERENCE") };
    control.steps.set(next++, request);
    while (!atBlockEnd(reader)) {
      const line = reader.line("PRINT or SAVE");
      const saves = oneOf(line, ["SAVE", "PRINT"]) === "SAVE";
      const subject = oneOf(line, [...ARRAY_NAMES, "BUDGET"] as const);
      if (subject === "BUDGET") request[saves ? "saveBudget" : "printBudget"] = true;
      else if (saves) {
        const named: number[] = [];
        for (let layer; (layer = Number(line.keyword()) - 1) in allLayers;) named.push(layer);
        const before = request.layers[subject] ?? [];
        request.layers[subject] = named.length
          ? allLayers.filter((layer) => named.includes(layer) || before.includes(layer))
          : allLayers;
      }
    }
  }
}

function readCodes(
  reader: TextReader,
  control: OutputControl,
  steps: TimeStep[],
  allLayers: number[],
  { freeFormat, crossSection }: ModelSettings,
): void {
  const codes = (...items: string[]): number[] => {
    const fields = reader.fields(items.join(" "), freeFormat);
    return items.map((item) => fields.integer(item));
  };
  const layerCodes = (): number[] => codes("Hdpr", "Ddpr", "Hdsv", "Ddsv");
  [, , control.arrays.HEAD.unit, control.arrays.DRAWDOWN.unit] = codes("IHEDFM", "IDDNFM", "IHEDUN", "IDDNUN");

  let layers: StepRequest["layers"] = {};
  for (const { index } of steps) {
    const [form, arrays, printBudget, saveBudget] = codes("INCODE", "IHDDFL", "IBUDFL", "ICBCFL");
    if (form >= 0) {
      const shared = form === 0 || crossSection ? layerCodes() : undefined;
      const flags = allLayers.map(() => shared ?? layerCodes());
      layers = {
        HEAD: allLayers.filter((layer) => flags[layer][2]),
        DRAWDOWN: allLayers.filter((layer) => flags[layer][3]),
      };
    }
    control.steps.set(index, {
      layers: arrays ? layers : {},
      printBudget: printBudget !== 0,
      saveBudget: saveBudget !== 0,
    });
  }
}
