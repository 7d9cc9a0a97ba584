import { ZERO, type Real } from "../law/real.js";

/** Exponents are mostly whole or halves, which are several times quicker by multiplying. */
export function power(base: number, exponent: number): number {
  const halves = 2 * exponent;
  if (halves !== (halves | 0) || halves < 0 || halves > 32) return Math.exp(exponent * Math.log(base));
  let result = halves & 1 ? Math.sqrt(base) : 1;
  for (let left = halves >> 1; left > 0; left--) result *= base;
  return result;
}

/** At 0, a slope that would be infinite counts as 0. */
function raised(base: Real, exponent: number): Real {
  if (base.value <= 0) return ZERO;
  const value = power(base.value, exponent);
  return base.map(value, (exponent * value) / base.value);
}

/** Flow under gravity alone, by Brooks and Corey: flux = conductivity × saturation ^ exponent. */
export class Soil {
  /** The speed at saturation. */
  private fastest?: Real;

  /** @param range The saturated content less the residual one. */
  constructor(
    readonly conductivity: Real,
    readonly residual: Real,
    readonly range: Real,
    readonly exponent: number,
  ) {}

  saturationAt(content: Real): Real {
    return content.minus(this.residual).over(this.range).max(0);
  }

  fluxAt(content: Real): Real {
    return raised(this.saturationAt(content), this.exponent).times(this.conductivity);
  }

  contentAt(flux: Real): Real {
    return raised(flux.over(this.conductivity), 1 / this.exponent)
      .times(this.range)
      .plus(this.residual);
  }

  /** Of a small change of the content: the slope of the flux. */
  speedAt(content: Real): Real {
    return this.slopeOf(this.saturationAt(content));
  }

  /** MODFLOW's speed for a wave that is hardly wetter or drier than the one ahead. It is far below the true one. */
  creepAt(content: Real): Real {
    return this.slopeOf(raised(this.saturationAt(content), this.exponent));
  }

  private slopeOf(saturation: Real): Real {
    const { exponent, conductivity, range } = this;
    this.fastest ??= conductivity.over(range).times(exponent);
    return raised(saturation, exponent - 1).times(this.fastest);
  }
}
