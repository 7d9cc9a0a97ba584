import { InputError } from "@adj/base";
import { checkTarget, convert, formatOfPath, openSources } from "@adj/formats";
import { readPestControl } from "@adj/pest";
import { ALL_FORMATS, readSimulation } from "@adj/stages";
import { Args, Flags } from "@oclif/core";
import { AdjCommand, outputFlag } from "../adj-command.js";
import { sourceFlags, targetFlags } from "../convert-flags.js";
import { styleFlags } from "../style-flag.js";

export default class Convert extends AdjCommand {
  static override summary = "Convert sensitivities from any format to any other, and merge shards.";
  static override description = [
    "Each input's format is detected. Several inputs are the shards, or the tables, of one result. The formats:",
    "",
    ...ALL_FORMATS.map(({ name, description }) => `${name.padEnd(13)}${description}`),
    "fwd, lam     a forward or adjoint stream, back from its JSON form",
  ].join("\n");
  static override usage = "convert [FILE...] --to FORMAT [-o FILE] [FLAGS]";
  static override examples = [
    "adj-convert r.sens --to csv",
    "adj-convert r.sens --to csv --table distributed --cutoff 0.01 -o cells.csv",
    "adj-convert shard-*.sens -o r.sens",
    "adj-convert distributed.out --to iaform1 --grid 3,40,20 -o dense.out",
    "adj-convert r.sens --pst case.pst -o case.jcb",
    "adj-convert r.sens --crs EPSG:26916 -o maps.fgb",
    "adj-convert model.fwd --to json -o model.json",
  ];
  static override args = {
    files: Args.string({
      description: "The inputs; standard input when there is none.",
      multiple: true,
      ignoreStdin: true,
    }),
  };
  static override flags = {
    to: Flags.string({ helpValue: "FORMAT", description: "The format to write. By default, -o's extension says." }),
    output: outputFlag,
    ...styleFlags,
    ...sourceFlags,
    ...targetFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Convert);
    const paths = args.files?.length ? args.files : ["-"];
    const to = flags.to?.toLowerCase() ?? formatOfPath(flags.output ?? "", ALL_FORMATS);
    if (!to) throw new InputError(`give --to, with one of: ${ALL_FORMATS.map(({ name }) => name).join(", ")}`);

    const loaded = flags.model === undefined ? undefined : readSimulation(flags.model, this.warn);
    const pst = flags.pst === undefined ? undefined : await readPestControl(flags.pst);
    const options = {
      ...flags,
      pst,
      formats: ALL_FORMATS,
      model: loaded?.simulation,
      echo: loaded?.echo?.(),
      allowMissing: flags["allow-missing"],
      warn: this.warn,
    };
    this.outputs.protect([...paths, ...(loaded?.inputPaths ?? []), ...(pst?.inputPaths ?? [])]);
    const output = this.outputs.open(flags.output, checkTarget(to, options));
    const sources = await openSources(paths);
    await convert(sources, output, to, options);
  }
}
