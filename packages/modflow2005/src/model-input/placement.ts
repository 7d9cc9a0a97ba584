import { toWorld, type Calendar, type Plan } from "@adj/simulation";

/** Where and when a model lies, as FloPy writes it into the first comments of a name file. MODFLOW itself has no place for it. */
export function readPlacement(
  comments: string[],
  { rowWidths }: Plan,
  timeUnit: number,
): { origin?: Plan["origin"]; calendar?: Calendar } {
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
  const start = text("start_datetime");
  return {
    ...((x || y || rotation || scale !== 1) && {
      origin: { x: x ?? 0, y: y ?? 0, rotation, ...(scale !== 1 && { scale }) },
    }),
    ...(start && start !== "None" && { calendar: { start, timeUnit } }),
  };
}
