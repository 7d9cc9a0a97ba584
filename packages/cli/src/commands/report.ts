import { InputError } from "@adj/base";
import { openSources, readSensitivities } from "@adj/formats";
import { readSimulation, reportOn } from "@adj/stages";
import { Args, Flags } from "@oclif/core";
import { AdjCommand, outputFlag } from "../adj-command.js";
import { sourceFlags } from "../convert-flags.js";
import { listOptions } from "../stage-flags.js";

export default class Report extends AdjCommand {
  static override summary = "Write maps and statistics as one HTML page that works offline.";
  static override description =
    "Takes any format that adj-convert reads. The page has sensitivity maps, composite scaled sensitivities, " +
    "parameter correlations, the scaled Jacobian and the fit. It says what it rounded or left out.";
  static override usage = "report [FILE...] -o FILE.html [FLAGS]";
  static override examples = [
    "adj report r.sens -o report.html",
    'adj report r.sens --only W12,GAUGE --title "Upper valley" -o report.html',
    "adj report distributed.out --model model.nam -o report.html",
  ];
  static override args = {
    files: Args.string({
      description: "The sensitivities, or their shards; standard input when there is none.",
      multiple: true,
      ignoreStdin: true,
    }),
  };
  static override flags = {
    output: outputFlag,
    title: Flags.string({ helpValue: "TEXT", description: "The page's heading." }),
    only: Flags.string({
      ...listOptions,
      description:
        "Maps and heat-map columns for these observations only: names, numbers or ranges. Statistics cover all.",
    }),
    wrt: Flags.string({ ...listOptions, description: "Only these parameters. Correlations take the others as fixed." }),
    "max-mb": Flags.integer({
      helpValue: "N",
      min: 1,
      description: "The largest page, in megabytes; by default 40. Observations' maps are left out to stay within it.",
    }),
    digits: Flags.integer({
      helpValue: "N",
      min: 2,
      max: 5,
      description: "Significant digits in maps, from 2 to 5. By default 4, or fewer where room is short.",
    }),
    ...sourceFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Report);
    const paths = args.files?.length ? args.files : ["-"];
    if (flags.output === undefined && process.stdout.isTTY) {
      throw new InputError("a page is not written to a terminal: give -o report.html");
    }
    const { warn } = this;
    const loaded = flags.model === undefined ? undefined : readSimulation(flags.model, warn);
    this.outputs.protect([...paths, ...(loaded?.inputPaths ?? [])]);
    const output = this.outputs.open(flags.output);

    const sources = await openSources(paths);
    const { grid, "allow-missing": allowMissing, only, wrt, title, digits, "max-mb": maxMb } = flags;
    const data = await readSensitivities(sources, { grid, model: loaded?.simulation, allowMissing, warn });
    await reportOn(output, data, { title, only, wrt, digits, maxMb, warn });
  }
}
