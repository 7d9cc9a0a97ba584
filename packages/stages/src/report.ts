import { counted, InputError, type Warn } from "@adj/base";
import type { ByteSink, Sensitivities, SensitivityHeader } from "@adj/formats";
import { namedRows } from "./choose-rows.js";

export interface ReportChoices {
  title?: string;
  only?: readonly string[];
  wrt?: readonly string[];
  maxMb?: number;
  digits?: number;
  warn: Warn;
}

export async function reportOn(sink: ByteSink, data: Sensitivities, choices: ReportChoices): Promise<void> {
  const { title, only, wrt, maxMb: megabytes, digits, warn } = choices;
  const rows = only && chosenRows(data.header, [...only], warn);
  // Few runs have a use for the page's script.
  const { writeReport } = await import("@adj/report");
  await writeReport(sink, data, { title, rows, parameters: wrt && [...wrt], digits, megabytes, warn });
}

/** Numbers count through the whole job, of which a shard has a part. */
function chosenRows(
  { observations, observationCount, gradient }: SensitivityHeader,
  only: string[],
  warn: Warn,
): number[] {
  if (gradient) throw new InputError("--only chooses among observations, but a gradient has a single row");
  const names = new Array<string>(observationCount).fill("");
  for (const { number, name } of observations) names[number - 1] = name;
  const wanted = new Set(namedRows(names, only));
  const rows = [...observations.keys()].filter((row) => wanted.has(observations[row].number - 1));
  if (rows.length === 0) throw new InputError("the input has none of the observations that --only names");
  if (rows.length < wanted.size)
    warn(`the input lacks ${counted(wanted.size - rows.length, "observation")} that --only names`);
  return rows;
}
