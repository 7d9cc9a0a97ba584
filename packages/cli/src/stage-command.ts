import { counted, InputError } from "@adj/base";
import { countSteps, type HeadGuide } from "@adj/flow";
import { formatOfPath } from "@adj/formats";
import { fileIdentity, SavedHeads, type LoadedSimulation, type ModelOutput } from "@adj/simulation";
import { Args } from "@oclif/core";
import { ALL_FORMATS, readSimulation, type ReadingContext, type Resources } from "@adj/stages";
import { AdjCommand } from "./adj-command.js";
import { OutputFolder } from "./output-folder.js";

export const modelArgument = Args.string({
  description: "The MODFLOW name file: for MODFLOW 6, mfsim.nam or its folder.",
  required: true,
  ignoreStdin: true,
});

/** A command that works on a model. Its warnings also go to the listing file, once there is one. */
export abstract class StageCommand extends AdjCommand {
  private listing?: ModelOutput;
  private guide?: HeadGuide;
  private followedPaths: string[] = [];
  private outputFolder!: OutputFolder;
  private readonly warnings = new Set<string>();

  protected readonly context: ReadingContext = {
    protect: (paths) => this.outputs.protect(paths),
    warn: (message) => {
      // A model's observations are resolved for its own output files and again for the job.
      if (this.warnings.has(message)) return;
      this.warnings.add(message);
      this.warn(message);
      this.listing?.note(`WARNING: ${message}`);
    },
  };

  protected resources({ threads, memory, solver }: Resources): Resources {
    return { threads, memory, solver, guide: this.guide, warn: this.context.warn, progress: this.progress };
  }

  /** adj-convert takes its format from the extension, and a user may expect that here. */
  protected checkSensName(path: string | undefined): void {
    const format = formatOfPath(path ?? "", ALL_FORMATS) ?? "sens";
    if (format !== "sens")
      this.warn(`${path} will hold a .sens file, whatever its name: adj-convert writes other formats`);
  }

  protected load(nameFile: string, flags: { follow?: string[]; "output-dir"?: string } = {}): LoadedSimulation {
    const loaded = readSimulation(nameFile, this.context.warn);
    this.outputs.protect(loaded.inputPaths);
    this.outputFolder = new OutputFolder(nameFile, flags["output-dir"]);
    if (flags.follow) this.follow(flags.follow, loaded);
    return { ...loaded, requests: loaded.requests && this.outputFolder.placeRequests(loaded.requests) };
  }

  /** Opens the files that MODFLOW would write, now, so that a bad path stops the run before it starts. */
  protected openModflowOutput(loaded: LoadedSimulation): ModelOutput {
    const output = loaded.openOutput((path, bytes) => files.get(path)!.writeSync(bytes));
    const paths = output.paths.map((path) => this.outputFolder.place(path));
    const followed = this.followedPaths.find((own) => paths.some((path) => fileIdentity(path) === fileIdentity(own)));
    if (followed)
      throw new InputError(`this run's own heads would replace ${followed}, which it follows: add --output-dir FOLDER`);
    const files = new Map(output.paths.map((path, index) => [path, this.outputs.open(paths[index])]));
    for (const message of this.warnings) output.note(`WARNING: ${message}`);
    this.listing = output;
    return {
      paths,
      step: (...values) => output.step(...values),
      observations: (...values) => output.observations(...values),
      note: (text) => output.note(text),
      finish: () => output.finish(),
    };
  }

  protected follow(sources: string[], { simulation, headMarks }: LoadedSimulation): void {
    const saved = new SavedHeads(sources, simulation, headMarks);
    this.outputs.protect((this.followedPaths = saved.paths));
    this.guide = {
      headsAt: (step) => saved.headsAt(step),
      report: ({ steps, largestMove, where }) => {
        const text =
          `Followed ${saved.paths.join(", ")} in ${steps} of ${counted(countSteps(simulation.model.periods), "time step")}. ` +
          (where ? `The heads moved by ${largestMove.toPrecision(3)} at most, in ${where}.` : "No head moved.");
        this.terminal.say(`adj ${this.id}: ${text}`);
        this.listing?.note(text);
      },
    };
  }
}
