import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "@adj/base";
import { openSource, readStageFile, writeStageFile, type ByteSink } from "@adj/formats";
import type { Style } from "@adj/simulation";
import type { TransportFiles } from "./api/types.js";
import type { ReadingContext } from "./read-choices.js";
import { openTransport, weightsFrames } from "./transport.js";

/** Copies a forward file, or standard input, with the transport measurements and their weights added. */
export async function addTransport(
  path: string | undefined,
  sink: ByteSink,
  choices: TransportFiles & { like?: Style },
  { warn, protect }: ReadingContext,
): Promise<void> {
  const { header, frames } = await readStageFile(await openSource(path), "fwd");
  const { simulation, defaults } = header;
  const [locations, velsens] = (["locations", "velsens"] as const).map(
    (flag) => choices[flag] ?? defaults[flag] ?? findNamed(simulation.job.transport?.[flag], flag, path),
  );
  const perArea = choices.perArea ?? defaults.perArea;
  const { transport, weightsFile } = openTransport(simulation, { locations, velsens, perArea }, warn);
  try {
    protect([locations!, velsens!]);
    const like = choices.like ?? defaults.like;
    const writer = await writeStageFile(sink, "fwd", { ...header, defaults: { ...defaults, like }, transport });
    for await (const frame of frames) if (frame.kind === "state") await writer.frame(frame);
    const read = weightsFile.faceWeights.bind(weightsFile);
    for (const frame of weightsFrames(simulation, transport.measurements.keys(), read)) await writer.frame(frame);
    await writer.end();
  } finally {
    weightsFile.close();
  }
}

/** A stream is the same in every folder, so it cannot say where its model was. */
function findNamed(name: string | undefined, flag: string, forwardPath = "."): string | undefined {
  if (name === undefined) return undefined;
  const path = name.replaceAll("\\", "/");
  const found = [path, resolve(dirname(forwardPath), path)].find((candidate) => existsSync(candidate));
  if (!found)
    throw new InputError(`the ADJ file names ${name}, which is not in this folder: give its path with --${flag}`);
  return found;
}
