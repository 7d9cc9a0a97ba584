import { counted, listNames, printable } from "@adj/base";
import { type FileDescription, FORMATS } from "@adj/formats";
import { describeShape } from "@adj/simulation";

const MOST_NAMES = 8;
const CONTENTS: Record<string, string> = { fwd: "a forward solution", lam: "adjoint states", sens: "sensitivities" };

const joined = (...parts: (string | false | 0 | undefined)[]): string => parts.filter(Boolean).join(", ");

const listed = (names: string[]): string => listNames(names, MOST_NAMES) || "none";

function parameters(list: { name: string; logarithmic?: boolean }[] | undefined): string | undefined {
  const names = list?.map(({ name, logarithmic }) => (logarithmic ? `ln ${name}` : name));
  return names && (names.length > 0 ? `${names.length}: ${listed(names)}` : "none");
}

export function infoText(description: FileDescription): string {
  const { format, container, bytes, grid, model, observations, shard, gradient, handedOn } = description;
  const { count, total, kinds, dry, names } = observations;
  const details = joined(...Object.entries(kinds).map(([kind, number]) => `${number} ${kind}`), dry && `${dry} dry`);
  const lines = {
    File: joined(description.file, bytes !== undefined && counted(bytes, "byte")),
    Format: container
      ? `${format} (${CONTENTS[format]}), ${container.form}, version ${container.version}, ${counted(container.frames, "frame")}`
      : `${format} (${FORMATS.find(({ name }) => name === format)?.description})`,
    Source: description.source,
    Job: description.job,
    Shard: shard && `${shard.index}/${shard.count}`,
    Grid:
      grid && joined(describeShape(grid, counted, ", "), grid.activeCells && counted(grid.activeCells, "active cell")),
    Model:
      model &&
      joined(model.flowPackage, counted(model.stressPeriods, "stress period"), counted(model.timeSteps, "time step")),
    Observations:
      total === 0
        ? "none"
        : `${count}${count < total ? ` of ${total}` : ""}${details && ` (${details})`}: ${listed(names)}`,
    Transport: description.transportMeasurements && counted(description.transportMeasurements, "measurement"),
    Gradient: gradient && `of the objective ${gradient.objective}`,
    Parameters: parameters(model?.parameters),
    Lumped: parameters(description.lumped),
    Distributed: parameters(description.distributed),
    "Handed on": handedOn?.join(", "),
  };
  const shown = Object.entries(lines).filter(([, text]) => text);
  return printable(shown.map(([label, text]) => `${label.padEnd(14)}${text}`).join("\n"));
}
