import { OutputSet } from "@adj/formats";
import type { Progress } from "@adj/stages";
import { Args, Command, type Config, Flags, type Interfaces } from "@oclif/core";
import { Terminal } from "./terminal.js";

export type CommandClass = Omit<typeof Command, "prototype"> & (new (argv: string[], config: Config) => AdjCommand);

/** Without `ignoreStdin`, oclif would take a piped stream for the missing argument. */
export const fileArgument = (description: string): Interfaces.Arg<string | undefined> =>
  Args.string({ description, ignoreStdin: true });

export const outputFlag = Flags.string({
  char: "o",
  helpValue: "FILE",
  description: "Write this file instead of standard output.",
});

export abstract class AdjCommand extends Command {
  /** Committed when `run` succeeds, and aborted when it fails. Tell it the inputs with `protect`. */
  protected readonly outputs = new OutputSet();
  protected readonly terminal = new Terminal();

  /** Bound, so that it can be handed on as a `Warn`. */
  override readonly warn = (message: string | Error): string | Error => {
    this.terminal.say(`adj ${this.id}: warning: ${typeof message === "string" ? message : message.message}`);
    return message;
  };

  /** Drawn only on a terminal. It replaces the bar before it. */
  protected readonly progress = (label: string, total: number): Progress => this.terminal.progress(label, total);

  async execute(): Promise<void> {
    try {
      await this.terminal.prepare();
      await this.run();
      await this.outputs.commit();
    } finally {
      this.terminal.stopProgress();
      this.outputs.abort();
    }
  }
}
