import type { Columns, InputShares, Share } from "./columns.js";

/** A lumped column's share, as a weighted sum of distributed columns. */
interface Derivation {
  column: number;
  sources: Int32Array;
  factors: Float64Array;
}

/**
 * Where a distributed column holds the gradient to one entry of an input and nothing else, lumped columns need not sum
 * that entry step by step: they can take it from the finished row.
 */
export class DerivedLumped {
  /** What is left to sum in each step. */
  readonly inputs: InputShares[];
  readonly count: number;
  private readonly derivations: Derivation[] = [];

  constructor({ inputs, count }: Columns, nodeCount: number) {
    this.count = count;
    const contributions = new Int32Array(count);
    for (const { offset, positions } of inputs.flatMap(({ shares }) => shares)) {
      if (positions) for (let n = 0; n < positions.length; n++) contributions[offset + positions[n]]++;
    }
    this.inputs = inputs.map((input) => {
      if (input.name.table !== undefined || input.periods || !input.shares.some(({ positions }) => positions))
        return input;
      const holders = holdersOf(input.shares, contributions, nodeCount);
      return { ...input, shares: input.shares.filter((share) => share.positions || !this.derive(share, holders)) };
    });
  }

  complete(row: Float64Array): void {
    for (const derivation of this.derivations) row[derivation.column] += weightedSum(derivation, row);
  }

  private derive({ part, scale, offset }: Share, { columns, weights }: Holders): boolean {
    const { entries, multipliers } = part;
    const sources = new Int32Array(entries.length);
    const factors = new Float64Array(entries.length);
    for (let n = 0; n < entries.length; n++) {
      if (weights[entries[n]] === 0) return false;
      sources[n] = columns[entries[n]];
      factors[n] = (scale * multipliers[n]) / weights[entries[n]];
    }
    this.derivations.push({ column: offset, sources, factors });
    return true;
  }
}

/** Four sums at once do not wait for each other. */
function weightedSum({ sources, factors }: Derivation, row: Float64Array): number {
  let a = 0,
    b = 0,
    c = 0,
    d = 0,
    n = 0;
  for (; n + 3 < sources.length; n += 4) {
    a += factors[n] * row[sources[n]];
    b += factors[n + 1] * row[sources[n + 1]];
    c += factors[n + 2] * row[sources[n + 2]];
    d += factors[n + 3] * row[sources[n + 3]];
  }
  for (; n < sources.length; n++) a += factors[n] * row[sources[n]];
  return a + b + c + d;
}

/** For each entry, a column that is `weight` times its gradient. A weight of 0 means that there is none. */
interface Holders {
  columns: Int32Array;
  weights: Float64Array;
}

function holdersOf(shares: Share[], contributions: Int32Array, entryCount: number): Holders {
  const holders = { columns: new Int32Array(entryCount), weights: new Float64Array(entryCount) };
  for (const { part, scale, withMultipliers, offset, positions } of shares) {
    if (!positions) continue;
    for (let n = 0; n < positions.length; n++) {
      const weight = withMultipliers ? scale * part.multipliers[n] : scale;
      if (contributions[offset + positions[n]] > 1 || Math.abs(weight) <= Math.abs(holders.weights[part.entries[n]]))
        continue;
      holders.columns[part.entries[n]] = offset + positions[n];
      holders.weights[part.entries[n]] = weight;
    }
  }
  return holders;
}
