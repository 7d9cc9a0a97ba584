/** What one face says of the flux in a cell. */
export interface FaceFlux {
  /** Along the normal, or upward. */
  flux: number;
  /** From the cell's centre. */
  distance: number;
  /** In radians from the x axis. Absent for a vertical face. */
  normal?: number;
}

/** Keeps the weight of a lone face above 0. */
const MARGIN = 1 + 1e-10;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The flux at a cell's centre along x, y and z. Faces count the more, the nearer they are and the better they face an axis. */
export function specificDischarge(faces: FaceFlux[]): number[] {
  const lateral = faces.filter(({ normal }) => normal !== undefined);
  const normals = [Math.cos, Math.sin].map((part) => lateral.map(({ normal }) => exact(part(normal!))));
  const weights = normals.map((components) => {
    const remoteness = components.map((component, face) => Math.abs(component) * lateral[face].distance);
    const total = MARGIN * sum(remoteness);
    const raw = components.map((component, face) => (total - remoteness[face]) * component);
    const norm = sum(raw.map((weight, face) => weight * components[face]));
    return raw.map((weight) => (norm > 0 ? weight / norm : 0));
  });
  const [x, y] = weights.map((own) => sum(own.map((weight, face) => weight * lateral[face].flux)));
  const [yInX, xInY] = weights.map((own, axis) => sum(own.map((weight, face) => weight * normals[1 - axis][face])));
  const determinant = 1 - yInX * xInY || 1;
  return [
    (x - yInX * y) / determinant,
    (y - xInY * x) / determinant,
    upward(faces.filter(({ normal }) => normal === undefined)),
  ];
}

/** The rounding of a right angle must not make a face count along the other axis. */
const exact = (component: number): number => (Math.abs(component) < 1e-15 ? 0 : component);

function upward(faces: FaceFlux[]): number {
  if (faces.length < 2) return faces[0]?.flux ?? 0;
  const total = MARGIN * sum(faces.map(({ distance }) => distance));
  return total > 0 ? sum(faces.map(({ flux, distance }) => flux * (1 - distance / total))) / (faces.length - 1) : 0;
}
