import { dirname } from "node:path";
import { InputError, type Place } from "@adj/base";
import { resolvePath } from "@adj/simulation";
import { sectionRows, text, type Row, type Sections } from "./sections.js";

/** A template with the file that it makes, or an instruction file with the one that it reads. */
export interface FilePair {
  pestFile: string;
  modelFile: string;
  place: Place;
}

/** How PEST runs the model. */
export interface ModelInterface {
  /** The words of its command lines. */
  commandWords: string[];
  templates: FilePair[];
  instructions: FilePair[];
}

const pairFields = ([pest_file, model_file]: string[]): Row["fields"] => ({ pest_file, model_file });

export function readInterface(path: string, sections: Sections, inputPaths: string[]): ModelInterface {
  const pairsOf = (title: string): FilePair[] =>
    sectionRows(sections, title, pairFields, inputPaths).map((row) => {
      const [pestFile, modelFile] = ["pest_file", "model_file"].map((column) =>
        resolvePath(dirname(path), text(row, column), row.place),
      );
      return { pestFile, modelFile, place: row.place };
    });
  const [both, templates, instructions] = ["model input/output", "model input", "model output"].map(pairsOf);
  const counts = sections.get("control data")?.[2];
  const [templateCount, instructionCount] = counts?.words.map(Number) ?? [];
  const listed = both.length + templates.length + instructions.length;
  if (counts && templateCount + instructionCount !== listed) {
    const fault = `NTPLFLE and NINSFLE are ${counts.words.slice(0, 2).join(" and ")}, but the file lists ${listed} pairs of files`;
    throw new InputError(fault, counts.place);
  }
  const split = counts ? templateCount : both.filter(({ pestFile }) => /\.tpl$/i.test(pestFile)).length;
  return {
    commandWords: (sections.get("model command line") ?? []).flatMap(({ words }) => words.join(" ").split(/[\s<>]+/)),
    templates: [...both.slice(0, split), ...templates],
    instructions: [...both.slice(split), ...instructions],
  };
}
