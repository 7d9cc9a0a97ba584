import type { LateralFaces, VerticalFaces } from "@adj/flow";

/** The faces of one model or one exchange, between the simulation's nodes. */
export interface FaceSet {
  lateral: LateralFaces;
  vertical: VerticalFaces;
  /** For each lateral face, 1 where only the overlap of its two cells is open. */
  staggered?: Uint8Array;
  /** For each lateral face, in radians from the x axis. */
  normals?: Float64Array;
  /** For each vertical face. Absent: that of its upper cell. */
  areas?: Float64Array;
  /** For each vertical face, how far it lies on the way down from centre to centre. Absent: as the thicknesses say. */
  upperShares?: Float64Array;
}

/** A face as DISU and exchanges list it. */
export interface Connection {
  /** 0: vertical. 1: lateral. 2: lateral and staggered. */
  type: number;
  from: number;
  to: number;
  fromDistance: number;
  toDistance: number;
  /** The width of a lateral face, or the area of a vertical one. */
  size: number;
  normal: number;
}

/** Gathers faces, up to numbers that are known before. */
export class FaceList {
  private lateralCount = 0;
  private verticalCount = 0;
  private readonly set: Required<FaceSet>;

  constructor(mostLateral: number, mostVertical: number) {
    const [from, to] = [0, 1].map(() => new Int32Array(mostLateral));
    const [width, fromDistance, toDistance, normals] = [0, 1, 2, 3].map(() => new Float64Array(mostLateral));
    const [anisotropic, staggered] = [0, 1].map(() => new Uint8Array(mostLateral));
    const [upper, lower] = [0, 1].map(() => new Int32Array(mostVertical));
    const [areas, upperShares] = [0, 1].map(() => new Float64Array(mostVertical));
    const lateral = { from, to, width, fromDistance, toDistance, anisotropic };
    this.set = { lateral, vertical: { upper, lower }, staggered, normals, areas, upperShares };
  }

  /** A vertical face leads from its upper node. Returns the face's place among those of its direction. */
  add({ type, from, to, fromDistance, toDistance, size, normal }: Connection): number {
    const { lateral, vertical, staggered, normals, areas, upperShares } = this.set;
    if (type === 0) {
      const face = this.verticalCount++;
      vertical.upper[face] = from;
      vertical.lower[face] = to;
      areas[face] = size;
      upperShares[face] = fromDistance / (fromDistance + toDistance);
      return face;
    }
    const face = this.lateralCount++;
    lateral.from[face] = from;
    lateral.to[face] = to;
    lateral.width[face] = size;
    lateral.fromDistance[face] = fromDistance;
    lateral.toDistance[face] = toDistance;
    staggered[face] = +(type === 2);
    normals[face] = normal;
    return face;
  }

  finish(): FaceSet {
    const { lateral, vertical, staggered, normals, areas, upperShares } = this.set;
    const across = cut({ ...lateral, staggered, normals }, this.lateralCount);
    const down = cut({ ...vertical, areas, upperShares }, this.verticalCount);
    const { from, to, width, fromDistance, toDistance, anisotropic } = across;
    return {
      lateral: { from, to, width, fromDistance, toDistance, anisotropic },
      vertical: { upper: down.upper, lower: down.lower },
      staggered: across.staggered.includes(1) ? across.staggered : undefined,
      normals: across.normals,
      areas: down.areas,
      upperShares: down.upperShares,
    };
  }
}

function cut<Arrays extends Record<string, Int32Array | Uint8Array | Float64Array>>(
  arrays: Arrays,
  count: number,
): Arrays {
  const entries = Object.entries(arrays).map(([name, all]) => [name, all.length > count ? all.slice(0, count) : all]);
  return Object.fromEntries(entries) as Arrays;
}
