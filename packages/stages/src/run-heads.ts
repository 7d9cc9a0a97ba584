import { openSource, type OutputSet } from "@adj/formats";
import type { LoadedSimulation, ModelOutput } from "@adj/simulation";
import type { Note } from "./backward.js";
import type { ForwardRun } from "./forward-run.js";
import { resumeForward, solveForward } from "./forward.js";

/** Where a run writes. */
export interface RunFiles {
  outputs: OutputSet;
  /** Opens the files that MODFLOW would write. */
  openModelOutput(loaded: LoadedSimulation): ModelOutput;
}

/** How a run comes by its heads. Its files are open from the start, so that a bad path stops the run before the solve. */
export interface HeadsSource {
  /** The files that it writes. */
  paths: string[];
  fill(run: ForwardRun): Promise<void>;
  note?: Note;
  finish(): void;
}

/** OPERATION 3 solves the flow and keeps it in a file, and OPERATION 4 reads that file. Any other run just solves. */
export function openHeadsSource(loaded: LoadedSimulation, files: RunFiles): HeadsSource {
  const { operation, forwardPath } = loaded.requests ?? {};
  return operation === 4 ? storedHeads(forwardPath!, files) : solvedHeads(loaded, forwardPath, files);
}

function solvedHeads(loaded: LoadedSimulation, keepIn: string | undefined, files: RunFiles): HeadsSource {
  const modflow = files.openModelOutput(loaded);
  const sink = keepIn === undefined ? undefined : files.outputs.open(keepIn, { binary: true });
  return {
    paths: modflow.paths.concat(keepIn ?? []),
    fill: (run) => solveForward(run, { sink, modflow }),
    note: (text) => modflow.note(text),
    finish: () => modflow.finish(),
  };
}

function storedHeads(path: string, { outputs }: RunFiles): HeadsSource {
  outputs.protect([path]);
  return { paths: [], fill: async (run) => resumeForward(run, await openSource(path)), finish() {} };
}
