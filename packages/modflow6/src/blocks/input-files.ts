import type { Place, Warn } from "@adj/base";
import { type Line, TextReader } from "@adj/fortran";
import { readInput, resolvePath } from "@adj/simulation";

/** A file that the input names, with its path resolved, and where it is named. */
export interface FileName {
  path: string;
  place?: Place;
}

/** Finds the files of one simulation, and remembers which were read. */
export class InputFiles {
  /** Every path starts from `folder`, which holds the simulation's name file. */
  constructor(
    readonly folder: string,
    readonly warn: Warn = () => {},
    readonly periodCount = Infinity,
    readonly paths = new Set<string>(),
  ) {}

  /** The same files, once it is known where their PERIOD blocks stop counting. */
  withPeriods(count: number): InputFiles {
    return new InputFiles(this.folder, this.warn, count, this.paths);
  }

  /** Takes a file's name from a line. */
  name(line: Line): FileName {
    const { place } = line;
    return { path: resolvePath(this.folder, line.word("a file name"), place), place };
  }

  bytes({ path, place }: FileName): Buffer {
    this.paths.add(path);
    return readInput(path, place);
  }

  text(name: FileName): TextReader {
    return new TextReader(this.bytes(name), name.path, { moreComments: true });
  }
}
