import { InputError } from "@adj/base";
import { writeContainer, type OutputSet, type RowWriter, type Sensitivities, type SensitivityRow } from "@adj/formats";
import { formatResiduals, writePestJacobian, type SetUp } from "@adj/pest";
import { differentiate, type DifferentiateOptions } from "./differentiate.js";
import { runOfSetUp, solveSetUp, type PestRows } from "./pest-job.js";
import type { Resources } from "./resources.js";
import type { RunOutcome } from "./run.js";
import { RunSummary } from "./run-summary.js";

export interface PestOptions extends Pick<PestRows, "gradient" | "shard"> {
  resources: Resources;
  method?: DifferentiateOptions["method"];
  /** A .sens file to write as well. Its derivatives are to the values that the model is given. */
  sensPath?: string;
}

/**
 * Writes CASE.jcb and CASE.rei, as PEST++ does after one Jacobian at PARVAL1. A gradient gets no .jcb, and a shard
 * neither file, as each would pass for the whole.
 */
export async function runPest(setUp: SetUp, options: PestOptions, outputs: OutputSet): Promise<RunOutcome> {
  const { gradient = false, shard, resources, method, sensPath } = options;
  const { control, selection } = setUp;
  const isWhole = (shard?.count ?? 1) === 1;
  if (!isWhole && sensPath === undefined)
    throw new InputError("a shard goes to a .sens file: give -o, and merge the parts with adj-convert --pst");
  if (gradient && control.prior.length) resources.warn?.("the gradient leaves out the prior information");
  const stem = control.path.replace(/\.pst$/i, "");
  const paths = [isWhole && !gradient ? `${stem}.jcb` : undefined, isWhole ? `${stem}.rei` : undefined, sensPath];
  outputs.protect(setUp.inputPaths);
  const [jacobian, residuals, sens] = paths.map((path, n) =>
    path === undefined ? undefined : outputs.open(path, { binary: n !== 1 }),
  );

  const run = runOfSetUp(setUp, resources);
  try {
    const job = await solveSetUp(setUp, run, { gradient, shard });
    const simulated = job.rows.observations.map((observation) => observation.simulated!);
    residuals?.writeSync(Buffer.from(formatResiduals(control, simulated)));
    const result = differentiate(job, selection, { method, withHashes: sens !== undefined });
    const summary = new RunSummary(result.header);
    const container = sens && (await writeContainer(sens, "sens", result.header));
    const writers: RowWriter[] = container
      ? [summary, { row: (row) => container.frame(row), end: () => container.end() }]
      : [summary];
    const rows = passingBy(result, writers);
    if (jacobian)
      await writePestJacobian(
        jacobian,
        { ...result, rows },
        { format: "jcb", control, warn: (text) => run.warn(text) },
      );
    else while (!(await rows.next()).done);
    return {
      written: paths.filter((path) => path !== undefined),
      summary: summary.lines(),
      isUnsaved: !jacobian && !sens,
    };
  } finally {
    run.close();
  }
}

async function* passingBy({ rows }: Sensitivities, writers: RowWriter[]): AsyncGenerator<SensitivityRow> {
  for await (const row of rows) {
    for (const writer of writers) await writer.row(row);
    yield row;
  }
  for (const writer of writers) await writer.end();
}
