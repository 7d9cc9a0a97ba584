import { openSource } from "@adj/formats";
import { chooseJob, solveBackward, writeAdjoint, readForward } from "@adj/stages";
import { fileArgument, outputFlag } from "../adj-command.js";
import { StageCommand } from "../stage-command.js";
import { backwardFlags, resourceFlags, rowChoices } from "../stage-flags.js";
import { styleFlags } from "../style-flag.js";

export default class Backward extends StageCommand {
  static override summary = "Solve the adjoint states of the observations, backward in time.";
  static override examples = [
    "adj-backward model.fwd --obs wells.csv -o wells.lam",
    "adj-backward model.fwd --shard 2/8 | adj-assemble -o part2.sens",
    "adj-backward model.fwd --gradient | adj-assemble | adj-convert --to csv",
  ];
  static override args = { forward: fileArgument("A forward file; standard input when there is none.") };
  static override flags = { output: outputFlag, ...styleFlags, ...backwardFlags, ...resourceFlags };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Backward);
    this.outputs.protect([args.forward]);
    const sink = this.outputs.open(flags.output, { binary: true });
    const run = await readForward(await openSource(args.forward), this.resources(flags));
    const job = chooseJob(run, { ...(await rowChoices(flags, run.simulation, this.context)), like: flags.like });
    await writeAdjoint(sink, solveBackward(job));
    run.close();
  }
}
