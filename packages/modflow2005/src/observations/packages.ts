import { checkLimit, InputError } from "@adj/base";
import { attempt, type ObservationContext } from "@adj/simulation";
import type { ModelSettings, NameFile } from "../model-input/index.js";
import { readFlowFile } from "./flow-file.js";
import { readHeadFile } from "./head-file.js";
import { OBSERVATION_FILES } from "./map.js";
import type { PackageFile, PackageOptions } from "./package-file.js";

/** Reads the observation packages of a name file, in the order of their numbering. */
export function readObservationPackages(
  nameFile: NameFile,
  settings: ModelSettings,
  context: ObservationContext,
  options: PackageOptions,
): PackageFile[] {
  const read = (kind: keyof typeof OBSERVATION_FILES): PackageFile | undefined => {
    const type = OBSERVATION_FILES[kind];
    const reader = nameFile.open(type);
    if (!reader) return undefined;
    if (kind === "head") return readHeadFile(reader, context, options);
    const observed = kind.slice(0, 3).toUpperCase();
    if (kind !== "chd" && !(observed in settings.budgetUnits)) {
      // A package that is listed but was not read has its own problem reported already.
      if (nameFile.entry(observed)) return undefined;
      throw new InputError(
        `${type} observes the ${observed} package, which the model lacks`,
        nameFile.entry(type)!.place,
      );
    }
    return readFlowFile(reader, kind, context, options);
  };
  const kinds = Object.keys(OBSERVATION_FILES) as (keyof typeof OBSERVATION_FILES)[];
  const files = kinds.flatMap((kind) => attempt(() => read(kind), options.onProblem) ?? []);
  const specs = files.flatMap((file) => file.specs);
  checkLimit("observations", specs.length, { file: nameFile.path });
  context.finish(specs);
  return files;
}
