import { relative } from "node:path";
import { InputError } from "@adj/base";
import { openSource, type Sensitivities } from "@adj/formats";
import { formatObservationMap } from "@adj/modflow2005";
import { Flags } from "@oclif/core";
import {
  chooseJob,
  NO_OBSERVATIONS,
  chooseParameters,
  differentiate,
  METHODS,
  ForwardRun,
  resumeForward,
  solveForward,
  openRequestedTransport,
} from "@adj/stages";
import { ResultFiles } from "../result-files.js";
import { RunSummary } from "../run-summary.js";
import { modelArgument, StageCommand } from "../stage-command.js";
import { laterStageFlags, resourceFlags, stageDefaults } from "../stage-flags.js";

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
    ...laterStageFlags,
    ...resourceFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Run);
    const loaded = this.load(args.model);
    const { simulation, requests } = loaded;
    const choices = await stageDefaults(flags, simulation, this.context);
    if (requests?.observationNumber) choices.only ??= [String(requests.observationNumber)];
    const run = new ForwardRun(simulation, this.resources(flags), choices);

    const results = new ResultFiles(this.outputs, this.context.warn);
    this.checkSensName(flags.output);
    if (flags.output !== undefined) results.addSens(flags.output);
    if (requests && requests.operation !== 3) results.addRequested(requests, choices.lumpedOnly);
    const modflow = requests?.operation === 4 ? undefined : this.openModflowOutput(loaded);
    const forwardPath = requests?.operation === 3 ? requests.forwardPath : undefined;
    const sink = forwardPath === undefined ? undefined : this.outputs.open(forwardPath, { binary: true });
    const written = [
      ...(modflow?.paths ?? []),
      forwardPath ?? [],
      requests?.observationMapPath ?? [],
      results.paths,
    ].flat();

    const differentiates = !forwardPath || flags.output !== undefined;
    if (differentiates) Object.assign(run, openRequestedTransport(loaded, choices, this.context.protect));
    const observations = [...simulation.observations, ...(choices.observations ?? [])];
    const kinds = [...observations, ...(run.transport?.measurements.map(() => ({ kind: "conc" })) ?? [])];
    if (differentiates && !kinds.length) throw new InputError(NO_OBSERVATIONS);
    if (requests?.observationMapPath)
      this.outputs.open(requests.observationMapPath).writeSync(Buffer.from(formatObservationMap(kinds)));
    const lumpedOnly = choices.lumpedOnly || (flags.output === undefined && !requests?.distributed);
    const selection = differentiates ? chooseParameters(simulation, { ...choices, lumpedOnly }) : undefined;

    if (selection)
      run.expectSweeps(
        (choices.gradient ?? simulation.job.gradient)
          ? 1
          : (choices.only ?? kinds).length / (choices.shard?.count ?? 1),
        selection,
      );
    if (modflow) await solveForward(run, { sink, modflow });
    else {
      this.outputs.protect([requests!.forwardPath]);
      await resumeForward(run, await openSource(requests!.forwardPath));
    }
    const options = { method: flags.method, withHashes: flags.output !== undefined, note: modflow?.note.bind(modflow) };
    const summary = selection ? await this.deliver(differentiate(chooseJob(run), selection, options), results) : [];
    modflow?.finish();
    run.close();
    await this.outputs.commit();

    const isUnsaved = differentiates && !results.paths.length;
    if (!(flags.summary ?? (process.stderr.isTTY || isUnsaved))) return;
    if (written.length) summary.push(`Wrote ${written.map((path) => relative("", path)).join(", ")}.`);
    if (isUnsaved) summary.push("No file holds the sensitivities: add -o r.sens to keep them.");
    this.terminal.say(summary.join("\n"));
  }

  /** Feeds every file from one pass over the rows, and returns the lines of the summary. */
  private async deliver({ header, rows }: Sensitivities, results: ResultFiles): Promise<string[]> {
    const summary = new RunSummary(header);
    const writers = [...(await results.writers(header)), summary];
    for await (const row of rows) for (const writer of writers) await writer.row(row);
    for (const writer of writers) await writer.end();
    return summary.lines();
  }
}
