import { toWorld, type Calendar, type Plan } from "@adj/simulation";

/** Older versions of FloPy write longitude and latitude for a model that has none. */
const NO_SYSTEM = /^(none|(\+init=)?epsg:4326)$/i;

/** Where and when a model lies, as FloPy writes it into the first comments of a name file. MODFLOW itself has no place for it. */
export function readPlacement(
  comments: string[],
  { rowWidths }: Plan,
  timeUnit: number,
): Pick<Plan, "origin" | "crs"> & { calendar?: Calendar } {
  const text = (key: string): string | undefined =>
    new RegExp(`\\b${key}\\s*:\\s*([^;,\\n]+)`, "i").exec(comments.join("\n"))?.[1].trim();
  const number = (key: string): number | undefined =>
    Number.isFinite(Number(text(key))) ? Number(text(key)) : undefined;
  const [rotation, scale] = [number("rotation") ?? 0, number("length_multiplier") || 1];
  let [x, y] = [number("xll"), number("yll")];
  const [left, upper] = [number("xul"), number("yul")];
  if ((x === undefined || y === undefined) && left !== undefined && upper !== undefined) {
    const height = rowWidths!.reduce((sum, width) => sum + width, 0);
    [x, y] = toWorld({ origin: { x: left, y: upper, rotation, scale } }, Float64Array.of(0, -height));
  }
  // WKT and PROJ strings have commas.
  const crs = /\b(?:crs|proj4_str)\s*:([^;\n]+)/i
    .exec(comments.join("\n"))?.[1]
    .replace(/,\s*\w+\s*:.*/, "")
    .trim();
  const start = text("start_datetime");
  return {
    ...((x || y || rotation || scale !== 1) && {
      origin: { x: x ?? 0, y: y ?? 0, rotation, ...(scale !== 1 && { scale }), isNote: true },
    }),
    ...(crs && !NO_SYSTEM.test(crs) && { crs }),
    ...(start && start !== "None" && { calendar: { start, timeUnit } }),
  };
}
