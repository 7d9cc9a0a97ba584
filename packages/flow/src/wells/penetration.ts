import { Real } from "../law/real.js";

const EULER = 0.5772156649015329;

/** MODFLOW cuts the series off by these rules, which can leave out a few per cent of it. */
const TERMS = { least: 25, most: 199, negligible: 1e-7 };

/**
 * The steady extra drawdown in a well that is open over part of a confined layer, in units of flow / (4π T). It is the
 * late-time limit of Dougherty and Babu's solution for a uniform flux along the screen.
 * @param slenderness The well's radius over the layer's thickness, times the root of vertical over lateral conductivity.
 * @param top Depth of the screen's top below the layer's, as a share of the thickness. `bottom` likewise.
 */
export function convergenceLoss(slenderness: Real, top: Real, bottom: Real): Real {
  let sum = Real.of(0);
  for (let n = 1; n <= TERMS.most; n++) {
    const wave = n * Math.PI;
    const sines = sine(bottom.times(wave)).minus(sine(top.times(wave)));
    const x = slenderness.times(wave);
    const ratio = besselRatio(x.value);
    const decay = x.map(ratio, ratio * (ratio + 1 / x.value) - 1).over(x);
    const term = sines
      .times(sines)
      .times(decay)
      .over(wave * wave);
    sum = sum.plus(term);
    if (n >= TERMS.least && term.value < TERMS.negligible * sum.value) break;
  }
  return sum.times(4).over(bottom.minus(top).pow(2));
}

const sine = (angle: Real): Real => angle.map(Math.sin(angle.value), Math.cos(angle.value));

/** K0(x) / K1(x): by their series where x is small, and otherwise by the trapezoid rule on their integrals. */
export function besselRatio(x: number): number {
  let [k0, k1] = [0, 0];
  if (x > 2) {
    const step = 0.35 / Math.sqrt(x);
    for (let n = 0; n < 28; n++) {
      const cosh = Math.cosh(n * step);
      const weight = (n === 0 ? 0.5 : 1) * Math.exp(x * (1 - cosh));
      k0 += weight;
      k1 += weight * cosh;
    }
    return k0 / k1;
  }
  // K1 is minus the derivative of K0, term by term.
  let factor = -Math.log(x / 2) - EULER;
  for (let n = 0, power = 1; power > 1e-18; n++) {
    k0 += power * factor;
    k1 += (power * (1 - 2 * n * factor)) / x;
    power *= (x / (2 * n + 2)) ** 2;
    factor += 1 / (n + 1);
  }
  return k0 / k1;
}
