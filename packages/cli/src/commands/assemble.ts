import { inStyle, mergeShards, openSources, writeSens } from "@adj/formats";
import { assembleFiles } from "@adj/stages";
import { fileArgument, outputFlag } from "../adj-command.js";
import { StageCommand } from "../stage-command.js";
import { assembleFlags, columnChoices, resourceFlags } from "../stage-flags.js";
import { styleFlags } from "../style-flag.js";

export default class Assemble extends StageCommand {
  static override summary = "Turn adjoint states into sensitivities to parameters.";
  static override description = "Several files must be the shards of one job, and give one merged result.";
  static override examples = ["adj-assemble wells.lam -o r.sens", "adj-assemble part*.lam --wrt hk,recharge -o r.sens"];
  static override strict = false;
  static override args = { adjoint: fileArgument("Adjoint files; standard input when there is none.") };
  static override flags = {
    output: outputFlag,
    ...styleFlags,
    ...assembleFlags,
    threads: resourceFlags.threads,
    memory: resourceFlags.memory,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Assemble);
    const paths = argv.length ? (argv as string[]) : [undefined];
    this.outputs.protect(paths);
    this.checkSensName(flags.output);
    const sink = this.outputs.open(flags.output, { binary: true });
    const sources = await openSources(paths);
    const parts = await assembleFiles(
      sources,
      (simulation) => ({ ...columnChoices(flags, simulation, this.context), like: flags.like }),
      this.resources(flags),
    );
    await writeSens(sink, inStyle(mergeShards(parts, sources, this.warn), { warn: this.warn }));
  }
}
