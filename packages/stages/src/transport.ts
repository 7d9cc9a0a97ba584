import type { FaceWeightsReader } from "@adj/adjoint";
import { InputError, type Warn } from "@adj/base";
import { countSteps } from "@adj/flow";
import { readTransportLocations, VelsensFile, type TransportTargets, type WeightsFrame } from "@adj/formats";
import { checkThreeFaces, type LoadedSimulation, type Simulation } from "@adj/simulation";
import type { TransportFiles } from "./api/types.js";

interface OpenTransport {
  transport: TransportTargets;
  weightsFile: VelsensFile;
}

/** The transport files that flags or else the ADJ file name, if any. */
export function openRequestedTransport(
  { simulation, requests }: LoadedSimulation,
  files: TransportFiles,
  protect: (paths: string[]) => void,
  warn?: Warn,
): OpenTransport | undefined {
  const { locations = requests?.transport?.locationsPath, velsens = requests?.transport?.velsensPath, perArea } = files;
  if (locations === undefined && velsens === undefined) return undefined;
  const opened = openTransport(simulation, { locations, velsens, perArea }, warn);
  protect([locations!, velsens!]);
  return opened;
}

export function openTransport(
  simulation: Simulation,
  { locations, velsens, perArea = false }: TransportFiles,
  warn?: Warn,
): OpenTransport {
  if (!locations || !velsens) {
    const flags = [locations ? [] : "--locations", velsens ? [] : "--velsens"].flat().join(" and ");
    throw new InputError(`the model's ADJ file names no transport files: give ${flags}`);
  }
  checkThreeFaces(simulation.grid);
  const { multiPoint, ghostNodes } = simulation.model.connections ?? {};
  if (perArea && (multiPoint ?? ghostNodes)) throw new InputError("--per-area cannot be used with XT3D or ghost nodes");
  const measurements = readTransportLocations(locations, simulation.grid, simulation.model.periods);
  const { transport: asked } = simulation.job;
  if (asked && measurements.length > asked.maxMeasurements && locations.endsWith(asked.locations)) {
    const reason = `it lists ${measurements.length} measurements, more than the ADJ file's NCONCMX of ${asked.maxMeasurements}`;
    throw new InputError(reason, { file: locations });
  }
  const weightsFile = new VelsensFile(velsens, simulation, measurements);
  if (weightsFile.isTransient2007) {
    warn?.(
      `the records of ${velsens} are taken in the order of the time steps, as the guide says. ` +
        "The 2007 program counts them backwards from the measurement's step",
    );
  }
  return { transport: { measurements, perArea }, weightsFile };
}

export function* weightsFrames(
  { model }: Simulation,
  measurements: Iterable<number>,
  read: FaceWeightsReader,
): Generator<WeightsFrame> {
  const stepCount = countSteps(model.periods);
  for (const measurement of measurements) {
    for (let step = 0; step < stepCount; step++) {
      const weights = read(measurement, step);
      if (weights) yield { kind: "weights", measurement, step, ...weights };
    }
  }
}
