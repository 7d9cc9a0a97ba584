import type { ParameterSelection } from "@adj/adjoint";
import { ComputationError, InputError, printable } from "@adj/base";
import { openSource, readSensitivities } from "@adj/formats";
import { isControlFile } from "@adj/pest";
import { Flags, type Interfaces } from "@oclif/core";
import {
  chooseJob,
  chooseParameters,
  ForwardRun,
  solveForward,
  openRequestedTransport,
  forVerification,
  verifyJob,
  loadSetUp,
  parametersToVerify,
  runOfSetUp,
  solveSetUp,
  type AdjointJob,
} from "@adj/stages";
import { followFlags } from "../forward-flags.js";
import { setUpFlags, setUpOptions } from "../set-up-flags.js";
import { modelArgument, StageCommand } from "../stage-command.js";
import { laterStageFlags, resourceFlags, stageDefaults } from "../stage-flags.js";

type VerifyFlags = Interfaces.InferredFlags<typeof Verify.flags>;

interface Subject {
  job: AdjointJob;
  selection: ParameterSelection;
}

export default class Verify extends StageCommand {
  static override summary = "Test the derivatives against differences of the model's own runs.";
  static override description =
    "A Taylor test: what a derivative fails to predict must fall as the square of the step (order 2). " +
    "It takes two to twelve forward runs a parameter, writes no file, and exits with 1 on a fault, or if it could not test. " +
    "MODEL may also be a PEST control file.";
  static override examples = [
    "adj verify model.nam",
    "adj verify model.nam --obs wells.csv --wrt hk,recharge --cells",
    "adj verify case.pst --wrt kpp_1,rch_2",
  ];
  static override args = { model: modelArgument };
  static override flags = {
    cells: Flags.boolean({
      description: "Test the cell-by-cell sensitivities, with a change that differs in every cell.",
    }),
    sens: Flags.string({
      helpValue: "FILE",
      exclusive: ["cells"],
      description: "Test the lumped sensitivities in this file.",
    }),
    ...setUpFlags,
    ...followFlags,
    ...laterStageFlags,
    ...resourceFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Verify);
    const claimed =
      flags.sens === undefined
        ? undefined
        : await readSensitivities([await openSource(flags.sens)], { warn: this.warn });
    const gradient = flags.gradient ?? claimed?.header.gradient !== undefined;
    const { job, selection } = await (isControlFile(args.model)
      ? this.solveSetUp(args.model, { ...flags, gradient })
      : this.solveModel(args.model, { ...flags, gradient }));
    const width = selection.lumped.reduce(
      (most, { parameter }) => Math.max(most, parameter.name.length),
      "parameter".length,
    );
    const line = (name: string, order: string, verdict: string): void =>
      this.log(printable(`${name.padEnd(width)}  ${order.padEnd(6)}  ${verdict}`));
    let lines = 0;
    const { passed, summary } = await verifyJob(job, selection, {
      cells: flags.cells,
      claimed,
      onVerdict({ name, order, linear, explanation }) {
        if (lines++ === 0) line("parameter", "order", "verdict");
        line(name, order?.toFixed(2) ?? (linear ? "linear" : "-"), explanation);
      },
    }).finally(() => job.run.close());
    if (!passed) throw new ComputationError(summary);
    this.log(printable(summary));
  }

  private async solveModel(path: string, flags: VerifyFlags): Promise<Subject> {
    if (flags.model || flags["allow-missing"])
      throw new InputError("--model and --allow-missing are for a PEST control file");
    const loaded = this.load(path, flags);
    const simulation = forVerification(loaded.simulation);
    const choices = await stageDefaults(flags, simulation, this.context);
    const selection = chooseParameters(simulation, choices, {}, this.context.warn);
    const run = new ForwardRun(simulation, this.resources(flags), choices);
    Object.assign(run, openRequestedTransport(loaded, choices, this.context.protect));
    await solveForward(run);
    return { job: chooseJob(run, { gradient: flags.gradient }), selection };
  }

  private async solveSetUp(path: string, flags: VerifyFlags): Promise<Subject> {
    const stray = (["cells", "locations", "velsens"] as const).find((flag) => flags[flag]);
    if (stray) throw new InputError(`--${stray} does not apply to a PEST control file`);
    const setUp = await loadSetUp(path, setUpOptions(flags, this.context));
    if (flags.follow) this.follow(flags.follow, setUp.loaded);
    const selection = parametersToVerify(setUp, flags.wrt, this.context.warn);
    const run = runOfSetUp(setUp, this.resources(flags), forVerification(setUp.loaded.simulation));
    const { only, gradient, shard } = flags;
    return { job: await solveSetUp({ ...setUp, selection }, run, { only, gradient, shard }), selection };
  }
}
