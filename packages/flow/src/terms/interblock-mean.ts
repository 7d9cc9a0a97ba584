import type { FaceRules } from "../face-rules.js";
import type { Unit } from "../model.js";

/** Within these ratios MODFLOW takes the arithmetic mean for the logarithmic one, which nears 0/0. */
const NEARLY_EQUAL = { above: 0.995, below: 1.005 };

/** A function of a pair, with its two derivatives. Results are fields, so that hot loops allocate nothing. */
class PairMean {
  value = 0;
  perFirst = 0;
  perSecond = 0;

  /** Over the distance between the centres. */
  harmonic(first: number, second: number, firstDistance: number, secondDistance: number): void {
    const sum = first * secondDistance + second * firstDistance;
    const inverse = sum === 0 ? 0 : 1 / sum;
    this.value = first * second * inverse;
    this.perFirst = firstDistance * (second * inverse) ** 2;
    this.perSecond = secondDistance * (first * inverse) ** 2;
  }

  arithmetic(first: number, second: number, distance: number): void {
    this.perFirst = this.perSecond = first === 0 || second === 0 ? 0 : 0.5 / distance;
    this.value = (first + second) * this.perFirst;
  }

  logarithmic(first: number, second: number, distance: number): void {
    const ratio = second / first;
    if (first === 0 || second === 0 || (ratio >= NEARLY_EQUAL.above && ratio <= NEARLY_EQUAL.below)) {
      return this.arithmetic(first, second, distance);
    }
    const logarithm = Math.log(ratio);
    const mean = (second - first) / logarithm;
    this.value = mean / distance;
    this.perFirst = (mean / first - 1) / (logarithm * distance);
    this.perSecond = (1 - mean / second) / (logarithm * distance);
  }
}

/** One side of a face. `InterblockMean` reads the first three fields and writes the last two. */
export class FaceSide {
  conductivity = 0;
  thickness = 0;
  distance = 0;
  perConductivity = 0;
  perThickness = 0;
}

/** Conductance per width of face. */
export class InterblockMean {
  value = 0;
  readonly from = new FaceSide();
  readonly to = new FaceSide();
  private readonly pair = new PairMean();

  evaluate(mean: Unit["mean"] | FaceRules["mean"]): void {
    const { from, to, pair } = this;
    const distance = from.distance + to.distance;
    if (mean === "thickness-logarithmic" || mean === "thickness-harmonic") {
      const thickness = (from.thickness + to.thickness) / 2;
      if (mean === "thickness-logarithmic") pair.logarithmic(from.conductivity, to.conductivity, distance);
      else pair.harmonic(from.conductivity, to.conductivity, from.distance, to.distance);
      this.value = thickness * pair.value;
      from.perConductivity = thickness * pair.perFirst;
      to.perConductivity = thickness * pair.perSecond;
      from.perThickness = to.perThickness = pair.value / 2;
      return;
    }
    const first = from.conductivity * from.thickness;
    const second = to.conductivity * to.thickness;
    if (mean === "harmonic") pair.harmonic(first, second, from.distance, to.distance);
    else if (mean === "arithmetic") pair.arithmetic(first, second, distance);
    else pair.logarithmic(first, second, distance);
    this.value = pair.value;
    from.perConductivity = pair.perFirst * from.thickness;
    to.perConductivity = pair.perSecond * to.thickness;
    from.perThickness = pair.perFirst * from.conductivity;
    to.perThickness = pair.perSecond * to.conductivity;
  }
}
