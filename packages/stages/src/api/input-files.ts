import { statSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "@adj/base";
import { closeSources, openSource, type ByteSource } from "@adj/formats";

/** Files that are opened anew for each pass, so that no descriptor stays open between calls. */
export class InputFiles {
  readonly paths: string[];
  private readonly versions = new Map<string, string>();

  constructor(paths: string | readonly string[]) {
    this.paths = [paths].flat().map((path) => resolve(path));
  }

  /** The sources are closed if `start` fails. Otherwise they are its to close. */
  async open<Result>(start: (sources: ByteSource[]) => Promise<Result>): Promise<Result> {
    const sources: ByteSource[] = [];
    try {
      for (const path of this.paths) {
        this.checkUnchanged(path);
        sources.push(await openSource(path));
      }
      return await start(sources);
    } catch (error) {
      await closeSources(sources);
      throw error;
    }
  }

  private checkUnchanged(file: string): void {
    let status;
    try {
      status = statSync(file);
    } catch {
      // Opening it says why.
      return;
    }
    if (!status.isFile()) throw new InputError("it is not a regular file", { file });
    const version = `${status.ino} ${status.size} ${status.mtimeMs}`;
    if ((this.versions.get(file) ?? version) !== version) {
      throw new InputError("it has changed since it was first read: read it again", { file });
    }
    this.versions.set(file, version);
  }
}
