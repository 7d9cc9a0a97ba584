/** Polygon n has the vertices `corners[cornerStart[n]]` up to `cornerStart[n + 1]`, which are pairs of x and y. */
export interface Polygons {
  vertices: ArrayLike<number>;
  cornerStart: Int32Array;
  corners: Int32Array;
}

/** The least x and y of some vertices, and then the greatest. */
export function boxOf(vertices: ArrayLike<number>, corners: Int32Array): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const vertex of corners) {
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Math.min(box[axis], vertices[2 * vertex + axis]);
      box[axis + 2] = Math.max(box[axis + 2], vertices[2 * vertex + axis]);
    }
  }
  return box;
}

/** Visits each x at which a polygon's outline passes the height y. Neighbours agree on their shared edge to the bit. */
export function crossings(
  { vertices, cornerStart, corners }: Polygons,
  polygon: number,
  y: number,
  visit: (x: number) => void,
): void {
  const end = cornerStart[polygon + 1];
  for (let at = cornerStart[polygon], before = end - 1; at < end; before = at++) {
    const isRising = vertices[2 * corners[before] + 1] < vertices[2 * corners[at] + 1];
    const low = 2 * corners[isRising ? before : at];
    const high = 2 * corners[isRising ? at : before];
    if (y < vertices[low + 1] || y >= vertices[high + 1]) continue;
    const share = (y - vertices[low + 1]) / (vertices[high + 1] - vertices[low + 1]);
    visit(vertices[low] + share * (vertices[high] - vertices[low]));
  }
}

/** A point on an edge belongs to one of the two polygons that share it. */
export function encloses(polygons: Polygons, polygon: number, x: number, y: number): boolean {
  let isInside = false;
  crossings(polygons, polygon, y, (crossing) => (isInside = isInside !== crossing > x));
  return isInside;
}
