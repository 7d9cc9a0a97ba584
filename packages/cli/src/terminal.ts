import { printable } from "@adj/base";
import type { Progress } from "@adj/stages";
import type * as CliProgress from "cli-progress";

const SILENT: Progress = { advance() {}, stop() {} };
const CLEAR_LINE = "\r\x1b[K";

/** Standard error: messages, and one progress bar at a time when it is a terminal. */
export class Terminal {
  private library?: Pick<typeof CliProgress, "SingleBar">;
  private bar?: CliProgress.SingleBar;

  /** Loads what a bar needs beforehand, so that synchronous code can start one. */
  async prepare(): Promise<void> {
    if (process.stderr.isTTY) this.library = (await import("cli-progress")).default;
  }

  say(text: string, written?: () => void): void {
    process.stderr.write(`${this.bar ? CLEAR_LINE : ""}${printable(text)}\n`, written);
  }

  progress(label: string, total: number): Progress {
    if (!this.library) return SILENT;
    this.stopProgress();
    // The cursor and line wrapping are left alone, as a signal gives no chance to restore them.
    const bar = new this.library.SingleBar({
      format: `${label} [{bar}] {percentage}% {value}/{total}`,
      barsize: 24,
      clearOnComplete: true,
      gracefulExit: false,
      linewrap: true,
      synchronousUpdate: true,
    });
    bar.start(total, 0);
    this.bar = bar;
    return {
      advance: (count = 1) => bar.increment(count),
      stop: () => (this.bar === bar ? this.stopProgress() : undefined),
    };
  }

  stopProgress(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
