import type { Real } from "../law/real.js";

/** Flow under gravity alone, by Brooks and Corey: flux = conductivity × saturation ^ exponent. */
export class Soil {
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
    return this.saturationAt(content).pow(this.exponent).times(this.conductivity);
  }

  contentAt(flux: Real): Real {
    return flux
      .over(this.conductivity)
      .pow(1 / this.exponent)
      .times(this.range)
      .plus(this.residual);
  }

  /** Of a small change of the content: the slope of the flux. */
  speedAt(content: Real): Real {
    return this.slopeOf(this.saturationAt(content));
  }

  /** MODFLOW's speed for a wave that is hardly wetter or drier than the one ahead. It is far below the true one. */
  creepAt(content: Real): Real {
    return this.slopeOf(this.saturationAt(content).pow(this.exponent));
  }

  private slopeOf(saturation: Real): Real {
    const { exponent, conductivity, range } = this;
    return saturation
      .pow(exponent - 1)
      .times(conductivity)
      .over(range)
      .times(exponent);
  }
}
