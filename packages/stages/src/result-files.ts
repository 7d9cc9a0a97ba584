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
} from "@adj/formats";
import type { GuideRequests } from "@adj/simulation";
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

  addRequested({ lumped, distributed }: GuideRequests, lumpedOnly = false): void {
    const { warn } = this;
    if (lumped) this.add(lumped.path, false, (sink, header) => lumpedFileWriter(sink, header, { ...lumped, warn }));
    if (distributed && lumpedOnly) warn(`${distributed.path} is not written, because of --lumped-only`);
    else if (distributed) {
      this.add(distributed.path, distributed.binary, (sink, header) =>
        iaformWriter(sink, header, { ...distributed, warn }),
      );
    }
  }

  /** Feeds every file from one pass over the rows, and returns the lines of their summary. */
  async deliver({ header, rows }: Sensitivities): Promise<string[]> {
    const summary = new RunSummary(header);
    const writers = [...(await Promise.all(this.openers.map((open) => open(header)))), summary];
    for await (const row of rows) for (const writer of writers) await writer.row(row);
    for (const writer of writers) await writer.end();
    return summary.lines();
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
