import { chooseParameters, firstDefaults, ForwardRun, solveForward } from "@adj/stages";
import { outputFlag } from "../adj-command.js";
import { forwardFlags } from "../forward-flags.js";
import { modelArgument, StageCommand } from "../stage-command.js";
import { laterStageFlags, resourceFlags, stageDefaults } from "../stage-flags.js";
import { styleFlags } from "../style-flag.js";

export default class Forward extends StageCommand {
  static override summary = "Solve the flow, and write the model with its heads as a forward stream.";
  static override description =
    "Also writes the listing, head, budget and observation files that the name file asks for. " +
    "The flags of later stages are handed on to them as defaults.";
  static override examples = [
    "adj-forward model.nam -o model.fwd",
    "adj-forward model.nam | adj-backward | adj-assemble > r.sens",
  ];
  static override args = { model: modelArgument };
  static override flags = { output: outputFlag, ...styleFlags, ...forwardFlags, ...resourceFlags, ...laterStageFlags };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Forward);
    const loaded = this.load(args.model, flags);
    const { simulation } = loaded;
    const defaults = firstDefaults(loaded, await stageDefaults(flags, simulation, this.context), flags.like);
    // A misspelt name is better told before the solve than two stages later.
    if (defaults.wrt) chooseParameters(simulation, defaults);

    const sink = this.outputs.open(flags.output, { binary: true });
    const modflow = this.openModflowOutput(loaded);
    const run = new ForwardRun(simulation, this.resources(flags), defaults);
    await solveForward(run, { sink, modflow });
    modflow.finish();
    run.close();
  }
}
