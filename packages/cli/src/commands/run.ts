import { relative } from "node:path";
import { METHODS, runModel } from "@adj/stages";
import { Flags } from "@oclif/core";
import { forwardFlags } from "../forward-flags.js";
import { modelArgument, StageCommand } from "../stage-command.js";
import { laterStageFlags, resourceFlags, stageDefaults } from "../stage-flags.js";
import { styleFlags } from "../style-flag.js";

export default class Run extends StageCommand {
  static override summary = "Do every stage in one process, and write every file that the model asks for.";
  static override examples = [
    "adj run model.nam -o r.sens",
    "adj run model.nam --obs wells.csv --wrt hk,recharge -o r.sens",
    "adj run model.nam --gradient --summary",
  ];
  static override args = { model: modelArgument };
  static override flags = {
    output: Flags.string({
      char: "o",
      helpValue: "FILE",
      description: "Also write the sensitivities to this .sens file.",
    }),
    summary: Flags.boolean({
      allowNo: true,
      description: "End with a summary on standard error. The default on a terminal, or when no file takes the result.",
    }),
    method: Flags.option({
      options: METHODS,
      description: "The tangent method is chosen when there are only lumped parameters, fewer than the adjoint sweeps.",
    })(),
    ...forwardFlags,
    ...styleFlags,
    ...laterStageFlags,
    ...resourceFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Run);
    const loaded = this.load(args.model, flags);
    const choices = await stageDefaults(flags, loaded.simulation, this.context);
    this.checkSensName(flags.output);
    const { written, summary, isUnsaved } = await runModel(
      loaded,
      { choices, like: flags.like, resources: this.resources(flags), method: flags.method, sensPath: flags.output },
      { outputs: this.outputs, openModelOutput: (model) => this.openModflowOutput(model) },
    );
    await this.outputs.commit();

    if (!(flags.summary ?? (process.stderr.isTTY || isUnsaved))) return;
    if (written.length) summary.push(`Wrote ${written.map((path) => relative("", path)).join(", ")}.`);
    if (isUnsaved) summary.push("No file holds the sensitivities: add -o r.sens to keep them.");
    this.terminal.say(summary.join("\n"));
  }
}
