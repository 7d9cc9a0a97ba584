import { counted, InputError, printable } from "@adj/base";
import { countSteps } from "@adj/flow";
import { cellCount, describeShape, type Simulation } from "@adj/simulation";
import { checkSimulation, readSimulation } from "@adj/stages";
import { Flags } from "@oclif/core";
import { AdjCommand } from "../adj-command.js";
import { modelArgument } from "../stage-command.js";

export default class Check extends AdjCommand {
  static override summary = "List a model's problems and unsupported packages, without solving it.";
  static override examples = ["adj check model.nam"];
  static override args = { model: modelArgument };
  static override flags = {
    inputs: Flags.boolean({ description: "Instead, print the path of every file that the model reads, one a line." }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Check);
    if (flags.inputs) return this.log(printable(readSimulation(args.model, () => {}).inputPaths.join("\n")));
    const { problems, warnings, simulation } = checkSimulation(args.model);
    for (const problem of problems) this.log(printable(`problem: ${problem}`));
    for (const warning of warnings) this.log(printable(`warning: ${warning}`));
    if (problems.length || !simulation)
      throw new InputError(`${args.model} has ${counted(problems.length, "problem")}`);
    this.log(describe(simulation));
  }
}

function describe({ flowPackage, grid, model, parameters, observations }: Simulation): string {
  const steps = countSteps(model.periods);
  const { layers, rows, columns, kind } = grid;
  const size = kind ? describeShape(grid, counted, " x ") : `${layers} x ${rows} x ${columns} cells`;
  return [
    `No problems. ${flowPackage} model of ${size}, ` +
      `${model.nodes.count} of ${cellCount(grid)} active, with ${counted(steps, "time step")}.`,
    `${counted(parameters.length, "parameter")}${parameters.length ? "" : " (--wrt chooses inputs)"}, ` +
      `${counted(observations.length, "observation")}${observations.length ? "" : " (--obs adds them)"}.`,
  ].join("\n");
}
