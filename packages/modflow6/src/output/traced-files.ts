import { seriesObservation, type TracedFile } from "@adj/simulation";
import type { OutputPlan } from "./plan.js";

/** The text files of OBS6: a heading, and then a row for each time step that starts with the time. */
export function tracedFiles({ simulation, observationPaths }: OutputPlan): TracedFile[] {
  const { files, observations } = simulation.catalogue!;
  return files.flatMap(({ binary, columns }, index): TracedFile[] => {
    const simulatedAt: TracedFile["simulatedAt"] = (line, word) =>
      line > 0 && word > 0
        ? seriesObservation(simulation, observations[columns[word - 1]], [{ step: line - 1, share: 1 }])
        : undefined;
    return binary ? [] : [{ path: observationPaths[index], simulatedAt }];
  });
}
