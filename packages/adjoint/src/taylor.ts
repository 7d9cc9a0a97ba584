/** Simulated values along one direction in parameter space. */
export interface TaylorLine {
  values: readonly number[];
  /** The claimed derivative of each value along the line. */
  slopes: readonly number[];
  /** For each value: its rounding noise, and a slope too small to matter. */
  noise: readonly number[];
  negligible: readonly number[];
  /** The values after a step, or undefined where the model fails. `kink` describes a switch of the equations on the way. */
  at(step: number): { values: readonly number[]; kink?: string } | undefined;
}

export interface TaylorResult {
  /**
   * - `exact`: every slope is confirmed
   * - `kink`: the equations switch within the steps tried, so differences hold on one side at best
   * - `fault`: differences settle on another slope, with no kink to explain it
   * - `untested`: the model fails when it is changed
   * - `idle`: no value responds by more than its noise, and none is claimed to
   */
  verdict: "exact" | "kink" | "fault" | "untested" | "idle";
  /** How fast the remainder falls with the step: 2 for a right derivative, 1 for a wrong one. Absent if it is only noise. */
  order?: number;
  /** The value that agrees least, with the slope that differences give it. */
  worst?: { row: number; measured: number };
  /** With an `exact` verdict: one that lies near, but beyond the shortest steps. */
  kink?: string;
}

const FIRST_STEP = 4e-3;
const RATIO = 4;
const STEPS = 6;
const RELATIVE_TOLERANCE = 1e-5;
/** A slope below this multiple of its value's noise cannot be told from 0 in the steps tried. */
const LEAST_RESPONSE = 1e4;

/** Checks that value(step) - value(0) - step × slope falls as the square of the step, for every value. */
export function taylorTest(line: TaylorLine): TaylorResult {
  const result = testSides(line);
  const responds = line.slopes.some((slope, row) => Math.abs(slope) > LEAST_RESPONSE * line.noise[row]);
  return result.verdict === "exact" && !responds ? { verdict: "idle" } : result;
}

function testSides(line: TaylorLine): TaylorResult {
  const forward = testSide(line, 1);
  if (forward.verdict === "exact") return forward;
  const backward = testSide(line, -1);
  const kink = forward.kink ?? backward.kink;
  if (backward.verdict === "exact")
    return forward.verdict === "untested" ? backward : { ...backward, verdict: "kink", kink };
  return (
    [forward, backward].find(({ verdict }) => verdict === "fault") ?? (forward.verdict === "kink" ? forward : backward)
  );
}

function testSide(line: TaylorLine, sign: number): TaylorResult {
  const open = new Set(line.values.keys());
  let result: TaylorResult = { verdict: "untested" };
  let longer: { misses: number[]; kink?: string } | undefined;
  for (let level = 0, size = FIRST_STEP; level < STEPS; level++, size /= RATIO) {
    const point = line.at(sign * size);
    const misses = point?.values.map((value, row) => (value - line.values[row]) / (sign * size) - line.slopes[row]);
    if (misses && longer) {
      const allowed = line.slopes.map(
        (slope, row) => RELATIVE_TOLERANCE * Math.abs(slope) + line.negligible[row] + line.noise[row] / size,
      );
      // What is left of each miss at a step of 0.
      const limits = misses.map((miss, row) => (RATIO * miss - longer!.misses[row]) / (RATIO - 1));
      for (const row of open) if (Math.abs(limits[row]) <= allowed[row]) open.delete(row);
      // An iterative solver leaves a miss that no step changes. Within the tolerance, it is noise and has no order.
      const noise = line.noise.map((rounding, row) => rounding / size + (open.size ? 0 : 2 * Math.abs(limits[row])));
      const order = orderOf(longer.misses, misses, allowed, noise);
      if (!open.size) return { verdict: "exact", order, kink: result.kink };

      const badness = (row: number): number => Math.abs(limits[row]) / allowed[row];
      const row = [...open].reduce((worst, next) => (badness(next) > badness(worst) ? next : worst));
      const kink = longer.kink;
      result = {
        verdict: kink ? "kink" : "fault",
        order,
        worst: { row, measured: line.slopes[row] + limits[row] },
        kink,
      };
    }
    longer = misses && { misses, kink: point!.kink };
  }
  return result;
}

/** From the row whose remainder is largest for its tolerance. */
function orderOf(longer: number[], shorter: number[], allowed: number[], noise: number[]): number | undefined {
  const size = (row: number): number => Math.abs(shorter[row]) / allowed[row];
  const clear = [...shorter.keys()].filter((row) => Math.abs(shorter[row]) > noise[row]);
  if (!clear.length) return undefined;
  const row = clear.reduce((largest, next) => (size(next) > size(largest) ? next : largest));
  return 1 + Math.log(Math.abs(longer[row] / shorter[row])) / Math.log(RATIO);
}
