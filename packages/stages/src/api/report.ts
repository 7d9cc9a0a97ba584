import { resolve } from "node:path";
import { OutputSet } from "@adj/formats";
import { reportOn } from "../report.js";
import { insideOf } from "./handles.js";
import type { ReportOptions } from "./option-types.js";
import { check, checkOptions, REPORT, TEXT } from "./options.js";
import type { Sensitivities } from "./types.js";

/** Writes the HTML page of `adj report`. It appears whole or not at all, and never replaces an input. */
export async function report(path: string, data: Sensitivities, options: ReportOptions = {}): Promise<void> {
  check("the file to write", path, TEXT);
  const { open, warn, inputPaths } = insideOf(data, "sens");
  checkOptions(options, REPORT);
  const outputs = new OutputSet(inputPaths);
  let pass;
  try {
    const sink = outputs.open(resolve(path));
    pass = await open({ withHashes: true });
    await reportOn(sink, pass, { ...options, warn });
    await outputs.commit();
  } finally {
    outputs.abort();
    await pass?.release?.();
  }
}
