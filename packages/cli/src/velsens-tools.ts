import { checkLimit, InputError, type Warn } from "@adj/base";
import { countSteps } from "@adj/flow";
import {
  BufferedSink,
  inspectVelsens,
  openSource,
  packVelsens,
  unpackVelsens,
  velsensRecordBytes,
  type ByteSink,
  type OutputSet,
  type VelsensLayout,
} from "@adj/formats";
import { formatNumber } from "@adj/fortran";
import { cellCount, checkThreeFaces } from "@adj/simulation";
import { readSimulation } from "@adj/stages";
import { Flags, type Interfaces } from "@oclif/core";
import { gridFlag } from "./convert-flags.js";

const helpGroup = "VELSENS FILE";

export const velsensToolFlags = {
  inspect: Flags.boolean({
    helpGroup,
    exclusive: ["pack", "unpack"],
    description: "List the records of the VELSENS file, with their non-zero values and ranges.",
  }),
  pack: Flags.string({
    helpGroup,
    helpValue: "FILE",
    exclusive: ["unpack"],
    description: "Make a VELSENS file from this CSV or JSON file; - is standard input.",
  }),
  unpack: Flags.option({ options: ["csv", "json"] as const })({
    helpGroup,
    description: "List the VELSENS file's values.",
  }),
  grid: gridFlag({
    helpGroup,
    helpValue: "L,R,C",
    exclusive: ["model"],
    description: "Layers, rows and columns of the grid.",
  }),
  steps: Flags.integer({
    helpGroup,
    helpValue: "N",
    min: 1,
    exclusive: ["model"],
    description: "Time steps of the whole simulation, steady ones included.",
  }),
  model: Flags.string({
    helpGroup,
    helpValue: "NAM",
    description:
      "Take the grid and the steps from this model, and by default the VELSENS file that its ADJ file names.",
  }),
};

export type VelsensToolFlags = Partial<Interfaces.InferredFlags<typeof velsensToolFlags>> & {
  output?: string;
  like?: string;
};

async function listRecords(sink: ByteSink, path: string, layout: VelsensLayout): Promise<void> {
  const out = new BufferedSink(sink);
  const line = (cells: (string | number)[]): Promise<void> =>
    out.text(`${cells.map((cell) => `${cell}`.padStart(14)).join("")}\n`);
  let [records, filled, measurements] = [0, 0, 0];
  for (const { record, measurement, step, nonZeros, min, max } of inspectVelsens(path, layout)) {
    if (record === 1) await line(["record", "measurement", "step", "non-zeros", "min", "max"]);
    await line([record, measurement, step, nonZeros, formatNumber(min, "1PE14.5"), formatNumber(max, "1PE14.5")]);
    [records, filled, measurements] = [record, filled + Number(nonZeros > 0), measurement];
  }
  const whole = `${measurements} measurements × ${layout.steps} time steps`;
  const early = records < measurements * layout.steps ? ", ending early" : "";
  await out.text(
    `${records} records of ${velsensRecordBytes(path, layout)} bytes (${whole}${early}); ${filled} hold values\n`,
  );
  await out.flush();
}

/**
 * Does what --inspect, --pack or --unpack asks for; `file` is the VELSENS file, where one was named. Resolves to false
 * when none of them is given.
 */
export async function runVelsensTool(
  flags: VelsensToolFlags,
  file: string | undefined,
  { outputs, warn }: { outputs: OutputSet; warn: Warn },
): Promise<boolean> {
  if (!flags.inspect && flags.pack === undefined && !flags.unpack) {
    const stray = (["grid", "steps", "model"] as const).find((flag) => flags[flag] !== undefined);
    if (stray) throw new InputError(`--${stray} goes with --inspect, --pack or --unpack`);
    return false;
  }
  const loaded = flags.model === undefined ? undefined : readSimulation(flags.model, warn);
  const grid = loaded?.simulation.grid ?? flags.grid;
  const steps = loaded ? countSteps(loaded.simulation.model.periods) : flags.steps;
  if (!grid || !steps)
    throw new InputError("a VELSENS file does not store its sizes: give --model, or --grid and --steps");
  checkLimit("cells", cellCount(grid));
  checkThreeFaces(grid);
  checkLimit("time steps", steps);
  const layout = { grid, steps, like2007: flags.like === "2007" };
  outputs.protect(loaded?.inputPaths ?? []);

  if (flags.pack !== undefined) {
    if (file !== undefined) throw new InputError(`--pack writes to -o or standard output: did you mean -o ${file}?`);
    outputs.protect([flags.pack]);
    const sink = outputs.open(flags.output, { binary: true });
    const source = await openSource(flags.pack);
    await packVelsens(sink, source, layout).finally(() => source.close());
    return true;
  }
  const path = file ?? loaded?.requests?.transport?.velsensPath;
  if (path === undefined)
    throw new InputError("name the VELSENS file: it is read by record, so it cannot come through a pipe");
  outputs.protect([path]);
  const sink = outputs.open(flags.output);
  await (flags.unpack ? unpackVelsens(sink, path, layout, flags.unpack) : listRecords(sink, path, layout));
  return true;
}
