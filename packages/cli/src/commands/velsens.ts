import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "@adj/base";
import { openSource, readStageFile, writeStageFile } from "@adj/formats";
import { openTransport, weightsFrames } from "@adj/stages";
import { AdjCommand, fileArgument, outputFlag } from "../adj-command.js";
import { velsensFlags } from "../stage-flags.js";
import { runVelsensTool, velsensToolFlags } from "../velsens-tools.js";
import { styleFlags } from "../style-flag.js";

export default class Velsens extends AdjCommand {
  static override summary = "Add transport measurements to a forward stream, from their velocity sensitivities.";
  static override description =
    "Files that the ADJ file names are looked for in the current folder, then beside the forward file.";
  static override examples = [
    "adj-forward model.nam | adj-velsens | adj-backward | adj-assemble > r.sens",
    "adj-velsens model.fwd --locations conc.loc --velsens velsens.bin -o transport.fwd",
    "adj-velsens --inspect velsens.bin --model model.nam",
    "adj-velsens --pack velsens.csv --model model.nam -o velsens.bin",
  ];
  static override args = {
    file: fileArgument(
      "A forward file, or standard input when there is none; for --inspect and --unpack, a VELSENS file.",
    ),
  };
  static override flags = { output: outputFlag, ...styleFlags, ...velsensFlags, ...velsensToolFlags };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Velsens);
    if (await runVelsensTool(flags, args.file ?? flags.velsens, { outputs: this.outputs, warn: this.warn })) return;
    this.outputs.protect([args.file]);
    const sink = this.outputs.open(flags.output, { binary: true });
    const { header, frames } = await readStageFile(await openSource(args.file), "fwd");
    const { simulation, defaults } = header;
    const [locations, velsens] = (["locations", "velsens"] as const).map(
      (flag) => flags[flag] ?? defaults[flag] ?? findNamed(simulation.job.transport?.[flag], flag, args.file),
    );
    const { transport, weightsFile: file } = openTransport(
      simulation,
      {
        locations,
        velsens,
        perArea: flags["per-area"] ?? defaults.perArea,
      },
      this.warn,
    );
    this.outputs.protect([locations, velsens]);

    const writer = await writeStageFile(sink, "fwd", {
      ...header,
      defaults: { ...defaults, like: flags.like ?? defaults.like },
      transport,
    });
    for await (const frame of frames) if (frame.kind === "state") await writer.frame(frame);
    const read = file.faceWeights.bind(file);
    for (const frame of weightsFrames(simulation, transport.measurements.keys(), read)) await writer.frame(frame);
    await writer.end();
    file.close();
  }
}

/** A stream is the same in every folder, so it cannot say where its model was. */
function findNamed(name: string | undefined, flag: string, forwardPath = "."): string | undefined {
  if (name === undefined) return undefined;
  const path = name.replaceAll("\\", "/");
  const found = [path, resolve(dirname(forwardPath), path)].find((candidate) => existsSync(candidate));
  if (!found)
    throw new InputError(`the ADJ file names ${name}, which is not in this folder: give its path with --${flag}`);
  return found;
}
