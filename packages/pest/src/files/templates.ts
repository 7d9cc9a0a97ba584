import { resolve } from "node:path";
import { InputError, suggestion, type Place } from "@adj/base";
import { decodeText } from "@adj/fortran";
import { readInput } from "@adj/simulation";
import { modelValue, type PestControl, type PestParameter } from "../control/control.js";
import type { FilePair } from "../control/model-interface.js";
import { fitted } from "./number-text.js";
import { WrittenFile, WrittenFiles, type Field } from "./written-files.js";

/** A place for a parameter's value, with the text since the one before. */
export interface Space {
  before: string;
  name: string;
  width: number;
  place: Place;
}

export interface Template {
  spaces: Space[];
  /** The text after the last. */
  rest: string;
}

export function readTemplate(file: string, namedAt?: Place): Template {
  const [first, ...lines] = decodeText(readInput(file, namedAt)).split("\n");
  const marker = /^\s*[pj]tf\s+([^\sa-z\d])(\s|$)/i.exec(first)?.[1];
  if (!marker) throw new InputError("a template starts with ptf and its marker, such as ptf ~", { file, line: 1 });
  const spaces: Space[] = [];
  let before = "";
  lines.forEach((text, index) => {
    const place = { file, line: index + 2 };
    const parts = text.split(marker);
    if (parts.length % 2 === 0) throw new InputError(`a parameter's space lacks its closing ${marker}`, place);
    before += (index ? "\n" : "") + parts[0];
    for (let at = 1; at < parts.length; at += 2) {
      const name = parts[at].trim();
      if (!name) throw new InputError("a parameter's space holds no name", place);
      spaces.push({ before, name, width: parts[at].length + 2, place });
      before = parts[at + 1];
    }
  });
  return { spaces, rest: before };
}

/** As in PEST, a parameter is written alike everywhere, with the digits that its narrowest space has room for. */
function fieldOf(parameter: PestParameter, index: number, narrowest: Space | undefined): Field | undefined {
  const isFixed = parameter.transform === "fixed";
  if (!narrowest && isFixed) return undefined;
  if (!narrowest) throw new InputError(`the parameter ${parameter.name} is in no template`, parameter.place);
  const { width, place } = narrowest;
  const value = fitted(modelValue(parameter), width);
  if (Number.isNaN(value))
    throw new InputError(`${modelValue(parameter)}, the value of ${parameter.name}, does not fit its space`, place);
  return { value, width, parameters: isFixed ? [] : [index], slopes: isFixed ? [] : [1] };
}

/** The files that the templates make at PARVAL1, and the value with which each parameter is written. */
export function fillTemplates(
  { parameters }: PestControl,
  pairs: FilePair[],
): { files: WrittenFiles; values: number[] } {
  const indices = new Map(parameters.map(({ name }, index) => [name.toLowerCase(), index]));
  const templates = pairs.map(({ pestFile, place }) => readTemplate(pestFile, place));
  const narrowest: (Space | undefined)[] = [];
  for (const space of templates.flatMap(({ spaces }) => spaces)) {
    const { name, width, place } = space;
    const index = indices.get(name.toLowerCase());
    if (index === undefined)
      throw new InputError(`${name} is not a parameter of the control file.${suggestion(name, indices.keys())}`, place);
    if (width < (narrowest[index]?.width ?? Infinity)) narrowest[index] = space;
  }
  const fields = parameters.map((parameter, index) => fieldOf(parameter, index, narrowest[index]));

  const files = new WrittenFiles();
  pairs.forEach(({ pestFile, modelFile, place }, n) => {
    if (files.byPath.has(resolve(modelFile))) throw new InputError(`two templates write ${modelFile}`, place);
    const file = new WrittenFile(modelFile, { file: pestFile });
    for (const { before, name, width } of templates[n].spaces) {
      const field = fields[indices.get(name.toLowerCase())!]!;
      file.addText(before + " ".repeat(width - field.width));
      file.addField(field);
    }
    file.addText(templates[n].rest);
    files.add(file);
    files.inputPaths.push(pestFile);
  });
  return { files, values: parameters.map((parameter, index) => fields[index]?.value ?? modelValue(parameter)) };
}
