// Models and exchanges each bring arrays of their own, which the engine takes end to end.
import type { Connections, LateralFaces, VerticalFaces } from "@adj/flow";
import type { FaceSet } from "./grids/face-set.js";

type Values = Float64Array | Int32Array | Uint8Array;

/** A single part is not copied. */
export function concatenate<Part extends Values>(parts: Part[]): Part {
  if (parts.length === 1) return parts[0];
  const Kind = parts[0].constructor as new (length: number) => Part;
  const whole = new Kind(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Undefined if no owner has the array. Those that lack it give `standIn`. */
export function concatenateSome<Owner, Part extends Values>(
  owners: Owner[],
  partOf: (owner: Owner) => Part | undefined,
  standIn: (owner: Owner) => Part,
): Part | undefined {
  return owners.some(partOf) ? concatenate(owners.map((owner) => partOf(owner) ?? standIn(owner))) : undefined;
}

/** Leaves out what is undefined, as stored data does. */
export function defined<Members extends object>(members: Members): Members {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined)) as Members;
}

/** The direction of each lateral face, in radians from the x axis. */
export const normalsOf = ({ lateral, normals }: FaceSet): Float64Array =>
  normals ?? Float64Array.from(lateral.anisotropic, (toNextRow) => (-toNextRow * Math.PI) / 2);

export function joinFaces(
  sets: FaceSet[],
  nodeAreas: Float64Array,
): { lateral: LateralFaces; vertical: VerticalFaces } & Pick<Connections, "staggered" | "normals" | "areas"> {
  const joined = <Faces extends Record<keyof Faces, Values>>(all: Faces[]): Faces => {
    const names = Object.keys(all[0]) as (keyof Faces)[];
    return Object.fromEntries(
      names.map((name) => [name, concatenate(all.map((faces) => faces[name]))]),
    ) as object as Faces;
  };
  return defined({
    lateral: joined(sets.map(({ lateral }) => lateral)),
    vertical: joined(sets.map(({ vertical }) => vertical)),
    staggered: concatenateSome(
      sets,
      ({ staggered }) => staggered,
      ({ lateral }) => new Uint8Array(lateral.from.length),
    ),
    normals: concatenateSome(sets, ({ normals }) => normals, normalsOf),
    areas: concatenateSome(
      sets,
      ({ areas }) => areas,
      ({ vertical }) => Float64Array.from(vertical.upper, (node) => nodeAreas[node]),
    ),
  });
}
