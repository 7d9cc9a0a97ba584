import type { ParameterSelection, TaylorResult } from "@adj/adjoint";
import { ComputationError, counted, InputError, listNames, printable } from "@adj/base";
import { openSource, readSensitivities, rowSummaries } from "@adj/formats";
import { isControlFile } from "@adj/pest";
import { Flags, type Interfaces } from "@oclif/core";
import {
  chooseJob,
  chooseParameters,
  ForwardRun,
  solveForward,
  openRequestedTransport,
  cellDirections,
  forVerification,
  lumpedDirections,
  verifyDirections,
  loadSetUp,
  parametersToVerify,
  runOfSetUp,
  solveSetUp,
  type AdjointJob,
  type Direction,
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
    const dry = job.rows.observations.filter(({ dry }) => dry).map(({ name }) => name);
    const tested = job.rows.observations.length - dry.length;
    if (dry.length && !tested)
      throw new ComputationError(`nothing was tested: every observation is dry (${listNames(dry)}).`);
    const directions = await (flags.cells ? cellDirections(job, selection) : lumpedDirections(job, selection, claimed));

    const names = rowSummaries(job.rows).map(({ name }) => name);
    const width = directions.reduce((most, { parameter }) => Math.max(most, parameter.name.length), "parameter".length);
    const line = (name: string, order: string, verdict: string): void =>
      this.log(printable(`${name.padEnd(width)}  ${order.padEnd(6)}  ${verdict}`));
    const counts = { exact: 0, kink: 0, fault: 0, untested: 0, idle: 0 };
    line("parameter", "order", "verdict");
    for (const [direction, result] of verifyDirections(job, directions)) {
      // At a kink where neither side agrees, nothing is confirmed.
      counts[result.verdict === "kink" && result.worst ? "untested" : result.verdict]++;
      line(
        direction.parameter.name,
        result.order?.toFixed(2) ?? (result.verdict === "exact" && !result.kink ? "linear" : "-"),
        explain(result, direction, names),
      );
    }
    job.run.close();

    const all = `${counted(directions.length, "parameter")}, for ${counted(tested, "observation")}`;
    if (counts.fault) throw new ComputationError(`FAULT: the derivatives are wrong for ${counts.fault} of ${all}.`);
    if (counts.untested) throw new ComputationError(`no verdict for ${counts.untested} of ${all}.`);
    if (!counts.exact && !counts.kink) throw new ComputationError(`nothing was tested: no effect was seen of ${all}.`);
    const gaps = [
      counts.kink && ` At a kink, where the model itself has no single derivative: ${counts.kink}.`,
      counts.idle && ` Without effect on any observation: ${counts.idle}.`,
      dry.length && ` Dry, and so not tested: ${listNames(dry)}.`,
    ].filter(Boolean);
    const verdict = gaps.length ? "No fault" : "Verified";
    this.log(printable(`${verdict}: the derivatives are exact for ${counts.exact} of ${all}.${gaps.join("")}`));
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

function explain({ verdict, worst, kink }: TaylorResult, { slopes, perSlope }: Direction, names: string[]): string {
  if (verdict === "exact") return kink ? `exact, but near a kink: ${kink}` : "exact";
  if (verdict === "untested") return "no verdict: the model does not converge when this parameter changes";
  if (verdict === "idle") return "no effect: no observation responds to it";
  if (verdict === "kink") return `kink${worst ? ", no verdict" : ", exact for a decrease"}${kink ? `: ${kink}` : ""}`;
  const [claimed, measured] = [slopes[worst!.row], worst!.measured].map((slope) => (slope * perSlope).toPrecision(7));
  return `FAULT: ${names[worst!.row]} has ${claimed}, but differences give ${measured}`;
}
