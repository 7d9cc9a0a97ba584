import { addTransport } from "@adj/stages";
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
    const { locations, velsens, "per-area": perArea, like } = flags;
    const context = { warn: this.warn, protect: (paths: string[]) => this.outputs.protect(paths) };
    await addTransport(args.file, sink, { locations, velsens, perArea, like }, context);
  }
}
