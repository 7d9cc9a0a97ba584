import { InputError } from "@adj/base";
import { writeFailure } from "@adj/formats";
import type { GuideRequests } from "@adj/simulation";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";

/** Where the output files that a model names go: to their own places, or under `--output-dir`. */
export class OutputFolder {
  private readonly modelFolder: string;

  constructor(
    model: string,
    private readonly folder?: string,
  ) {
    if (folder === "") throw new InputError("--output-dir needs the name of a folder");
    this.modelFolder = statSync(model, { throwIfNoEntry: false })?.isDirectory() ? model : dirname(model);
  }

  /** Makes the file's folder too. */
  place(path: string): string {
    if (this.folder === undefined) return path;
    const moved = this.moved(path, this.folder);
    try {
      mkdirSync(dirname(moved), { recursive: true });
    } catch (error) {
      throw new InputError(writeFailure(`the folder ${dirname(moved)}`, error).message);
    }
    return moved;
  }

  placeRequests(requests: GuideRequests): GuideRequests {
    if (this.folder === undefined) return requests;
    const { operation, forwardPath, lumped, distributed, observationMapPath } = requests;
    const isMoved = forwardPath && (operation === 3 || existsSync(this.moved(forwardPath, this.folder)));
    return {
      ...requests,
      forwardPath: isMoved ? this.place(forwardPath) : forwardPath,
      lumped: lumped && { ...lumped, path: this.place(lumped.path) },
      distributed: distributed && { ...distributed, path: this.place(distributed.path) },
      observationMapPath: observationMapPath && this.place(observationMapPath),
    };
  }

  /** A file keeps its path within the model's folder. One from outside it keeps only its name. */
  private moved(path: string, folder: string): string {
    const within = relative(this.modelFolder, path);
    return join(folder, isAbsolute(within) || within.startsWith(`..${sep}`) ? basename(path) : within);
  }
}
