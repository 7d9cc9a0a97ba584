import { relative } from "node:path";
import { loadSetUp, METHODS, runPest } from "@adj/stages";
import { Args, Flags } from "@oclif/core";
import { followFlags } from "../forward-flags.js";
import { pilotPointFlags } from "../pilot-point-flags.js";
import { setUpFlags, setUpOptions } from "../set-up-flags.js";
import { StageCommand } from "../stage-command.js";
import { backwardFlags, resourceFlags } from "../stage-flags.js";

export default class Pest extends StageCommand {
  static override summary = "Write the Jacobian and the residuals of a PEST set-up, without its model runs.";
  static override description =
    "It writes CASE.jcb and CASE.rei, as PEST++ would at PARVAL1. It fills the templates in memory, changes no other " +
    "file, and runs none of the set-up's commands.";
  static override examples = [
    "adj pest case.pst",
    "adj pest case.pst --obs bores.csv --allow-missing -o r.sens",
    "adj pest case.pst --pilot-points hk.dat --factors hk.fac --pilot-array hk:1",
  ];
  static override args = {
    control: Args.string({ description: "The PEST control file.", required: true, ignoreStdin: true }),
  };
  static override flags = {
    output: Flags.string({
      char: "o",
      helpValue: "FILE",
      description: "Also write the sensitivities to this .sens file. A shard or a gradient goes only there.",
    }),
    summary: Flags.boolean({
      allowNo: true,
      description: "End with a summary on standard error. The default on a terminal, or when no file takes the result.",
    }),
    method: Flags.option({ options: METHODS, description: "By default, the one that takes fewer sweeps." })(),
    ...setUpFlags,
    obs: Flags.string({
      helpGroup: "PEST",
      helpValue: "FILE.csv",
      description: "Define observations of the control file by name, in place of their instructions.",
    }),
    ...followFlags,
    gradient: backwardFlags.gradient,
    shard: backwardFlags.shard,
    ...pilotPointFlags,
    ...resourceFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Pest);
    this.checkSensName(flags.output);
    const setUp = await loadSetUp(args.control, setUpOptions(flags, this.context));
    if (flags.follow) this.follow(flags.follow, setUp.loaded);
    const { gradient, shard, method, output: sensPath } = flags;
    const options = { gradient, shard, method, sensPath, resources: this.resources(flags) };
    const { written, summary, isUnsaved } = await runPest(setUp, options, this.outputs);
    await this.outputs.commit();

    if (!(flags.summary ?? (process.stderr.isTTY || isUnsaved))) return;
    summary.push(
      `Wrote ${written.map((path) => relative("", path)).join(", ")}, for ${relative("", setUp.modelPath)}.`,
    );
    if (isUnsaved) summary.push("No file holds the gradient: add -o r.sens to keep it.");
    this.terminal.say(summary.join("\n"));
  }
}
