import type { Warn } from "@adj/base";
import {
  iaformWriter,
  lumpedFileWriter,
  writeContainer,
  type ByteSink,
  type OutputSet,
  type RowWriter,
  type Sensitivities,
  type SensitivityHeader,
  type StageDefaults,
} from "@adj/formats";
import type { GuideRequests, Job } from "@adj/simulation";
import { RunSummary } from "./run-summary.js";

type OpenWriter = (header: SensitivityHeader) => Promise<RowWriter>;

/** The files that take a run's sensitivities. They are opened at once, so that a bad path stops the run before it starts. */
export class ResultFiles {
  readonly paths: string[] = [];
  private readonly openers: OpenWriter[] = [];

  constructor(
    private readonly outputs: OutputSet,
    private readonly warn: Warn,
  ) {}

  addSens(path: string): void {
    this.add(path, true, async (sink, header) => {
      const writer = await writeContainer(sink, "sens", header);
      return { row: (row) => writer.frame(row), end: () => writer.end() };
    });
  }

  addRequested({ lumped, distributed }: GuideRequests, job: Job, defaults: StageDefaults): void {
    const { lumpedOnly, wrt, like, echo } = defaults;
    const isAllDistributed = (echo?.distributedLength ?? 0) >= (job.parameters?.length || Infinity);
    if (lumped && isAllDistributed && !lumpedOnly && !wrt) this.addEmpty(lumped.path);
    else if (lumped) this.addLumped(lumped, like === "2007");
    if (distributed && lumpedOnly) this.warn(`${distributed.path} is not written, because of --lumped-only`);
    else if (distributed) this.addDistributed(distributed, like === "2007");
  }

  /** Feeds every file from one pass over the rows, and returns the lines of their summary. */
  async deliver({ header, rows }: Sensitivities): Promise<string[]> {
    const summary = new RunSummary(header);
    const writers = [...(await Promise.all(this.openers.map((open) => open(header)))), summary];
    for await (const row of rows) for (const writer of writers) await writer.row(row);
    for (const writer of writers) await writer.end();
    return summary.lines();
  }

  private addEmpty(path: string): void {
    this.warn(`${path} stays empty, as the 2007 program leaves it when NPARDIS is NPE or more`);
    this.outputs.open(path);
    this.paths.push(path);
  }

  private addLumped({ path, names, ...layout }: NonNullable<GuideRequests["lumped"]>, like2007: boolean): void {
    const options = { ...layout, withNames: like2007 ? names === 1 : names !== 0, like2007, warn: this.warn };
    this.add(path, false, (sink, header) => lumpedFileWriter(sink, header, options));
  }

  private addDistributed({ path, ...layout }: NonNullable<GuideRequests["distributed"]>, like2007: boolean): void {
    const { warn } = this;
    if (layout.form < 1) {
      warn(`${path} ${like2007 ? "gets no values" : "is not written"}, because IAFORM is ${layout.form}`);
      if (!like2007) return;
    }
    const lacksValues = layout.withValues && layout.form === 2;
    if (lacksValues) warn("IAFORM 2 has no place for cell values, so PVALUEOUT 1 adds nothing");
    const options = { ...layout, withValues: layout.withValues && (like2007 || !lacksValues), like2007, warn };
    this.add(path, layout.binary, (sink, header) => iaformWriter(sink, header, options));
  }

  private add(
    path: string,
    binary: boolean,
    open: (sink: ByteSink, header: SensitivityHeader) => ReturnType<OpenWriter>,
  ): void {
    const sink = this.outputs.open(path, { binary });
    this.paths.push(path);
    this.openers.push((header) => open(sink, header));
  }
}
