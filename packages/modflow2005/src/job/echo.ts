import type { Parameter } from "@adj/adjoint";
import { isLogarithmicType, nameKey, type InputEcho } from "@adj/simulation";
import { layerClustersOf } from "../model-input/clusters.js";
import type { AdjFile } from "./adj-file.js";

export function inputEcho(adj: AdjFile | undefined, defined: Parameter[]): InputEcho {
  const marked = new Set(adj?.parameters.filter(({ logarithmic }) => logarithmic).map(({ name }) => nameKey(name)));
  const planes = new Map<Float64Array, number>();
  const indexOf = (plane: Float64Array): number => planes.get(plane) ?? planes.set(plane, planes.size).size - 1;
  const parameters = defined.flatMap((parameter) => {
    const holdsLogarithms = isLogarithmicType(parameter) && marked.has(nameKey(parameter.name));
    const clusters = layerClustersOf(parameter)
      .toSorted((a, b) => a.layer - b.layer)
      .map(({ layer, positions, plane }) => ({
        layer,
        positions,
        plane: indexOf(holdsLogarithms ? plane.map(Math.exp) : plane),
      }));
    return clusters.length ? { name: parameter.name, value: parameter.value, clusters } : [];
  });
  return {
    distributedLength: adj?.distributedLength,
    isOneObservation: adj?.operation === 4,
    parameters,
    planes: [...planes.keys()],
  };
}
