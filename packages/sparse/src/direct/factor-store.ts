import { sameBits } from "@adj/base";
import { OutOfMemoryError, SingularMatrixError } from "../errors.js";
import { Dissection, type FactorSize } from "../ordering/dissection.js";
import type { Engine } from "../runtime/engine.js";
import type { Arena } from "../runtime/heap.js";
import type { SquareMatrix } from "../square-matrix.js";
import { relativeChange } from "../vectors.js";
import { analyse, type Analysis } from "./analysis.js";
import { rejectSingular } from "./exact-solve.js";
import { Factor, factorBytes, NEGLIGIBLE_PIVOT } from "./factor.js";

/** A factor with a relative pivot below this is tested for being singular. */
const DOUBTFUL_PIVOT = 1e-4;
/** Without a stated allowance, two factors are kept only if together they take less than this. */
const DEFAULT_PAIR_BYTES = 2 ** 29;
/** A first guess at a factor, for starting threads in time. */
const TYPICAL_ROW: FactorSize = { flops: 10_000, entries: 50 };
const ESTIMATE_FROM_ROWS = 250_000;

export interface StoredFactor {
  factor: Factor;
  /** The matrix that was factored. These are the matrix's own values until it is about to change. */
  values: Float64Array;
  spareValues: Float64Array;
  /** Its record as a preconditioner: the work and the digits so far, and the latest iterations for a digit. */
  work: number;
  digits: number;
  iterationsPerDigit?: number;
  arena: Arena;
}

/** The ordering of a matrix's pattern, made when first needed, and the factors of the last two sets of values. */
export class FactorStore {
  /** The most recently used first. */
  private factors: StoredFactor[] = [];
  private dissection?: Dissection;
  private analysis?: Analysis;
  private knownSize?: FactorSize;
  private readonly arena: Arena;

  constructor(
    private readonly engine: Engine,
    private readonly matrix: SquareMatrix,
    private readonly coordinates?: readonly Float64Array[],
    private readonly memoryBytes?: number,
  ) {
    this.arena = engine.arena();
  }

  get analysed(): boolean {
    return this.analysis !== undefined;
  }

  /** Exact once the pattern has been ordered. A large one is not ordered just for this, and gets an estimate. */
  get size(): FactorSize {
    if (!this.knownSize && this.matrix.size < ESTIMATE_FROM_ROWS) this.analyse();
    return (this.knownSize ??= this.dissect().estimate());
  }

  /** What a new factor could take, if the old ones made way and it had this share of the free memory. */
  availableBytes(share = 1): number {
    const free = this.engine.heap.largestGapWithout(this.factors.map(({ arena }) => arena));
    return Math.min(this.memoryBytes ?? Infinity, share * free);
  }

  /** To be called before the matrix's values change. */
  preserveValues(): void {
    for (const stored of this.factors.filter(({ values }) => values === this.matrix.plain.values)) {
      stored.spareValues.set(stored.values);
      stored.values = stored.spareValues;
    }
  }

  /** The factor of the matrix as it stands, if there is one. */
  findExact(): StoredFactor | undefined {
    return this.promote(this.factors.find(({ values }) => sameBits(values, this.matrix.plain.values)));
  }

  /** The factor whose matrix has the most similar diagonal. */
  findNearest(): StoredFactor | undefined {
    const [first, second] = this.factors;
    return this.promote(second && this.distance(second) < this.distance(first) ? second : first);
  }

  /** @param isCautious The factor last made was of this matrix, and too inaccurate. */
  factorise(isCautious = false): StoredFactor {
    if (isCautious) this.factors.shift()?.arena.release();
    try {
      if (!isCautious) return this.factoriseWith(NEGLIGIBLE_PIVOT.rounding);
    } catch (error) {
      if (!(error instanceof SingularMatrixError) || this.matrix.isDominant()) throw error;
    }
    return this.factoriseWith(NEGLIGIBLE_PIVOT.cautious);
  }

  private factoriseWith(negligiblePivot: number): StoredFactor {
    const { engine, matrix } = this;
    // A factor that is surely too large is refused before the ordering.
    if (!this.analysis && matrix.size >= ESTIMATE_FROM_ROWS)
      this.admit({ ...this.size, entries: this.size.entries / 2 });
    const analysis = this.analysis ?? this.analyse();
    const bytes = this.admit(analysis);
    const pairBytes = bytes + (this.factors[0]?.arena.bytes ?? 0);
    const keepsOne = pairBytes <= (this.memoryBytes ?? DEFAULT_PAIR_BYTES) && 4 * bytes < engine.heap.largestGap;
    this.dropFactors(keepsOne ? 1 : 0);
    const arena = engine.arena();
    return arena.guard(() => {
      const factor = new Factor(engine, arena, analysis, matrix, negligiblePivot);
      const { values } = matrix.plain;
      if (factor.smallestPivot < DOUBTFUL_PIVOT) rejectSingular(engine, factor, matrix, matrix.magnitudes());
      this.factors.unshift({ factor, values, spareValues: arena.reals(values.length), work: 0, digits: 0, arena });
      return this.factors[0];
    });
  }

  dropFactors(keep = 0): void {
    for (const { arena } of this.factors.splice(keep)) arena.release();
  }

  release(): void {
    this.dropFactors();
    this.arena.release();
  }

  private dissect(): Dissection {
    return (this.dissection ??= new Dissection(this.matrix.pattern, this.coordinates));
  }

  private analyse(): Analysis {
    // The threads start up while this one does the ordering.
    const { arena, matrix } = this;
    const expected = this.knownSize ?? {
      flops: TYPICAL_ROW.flops * matrix.size,
      entries: TYPICAL_ROW.entries * matrix.size,
    };
    this.engine.expect(expected.flops, Math.min(factorBytes(expected, matrix.symmetric), this.availableBytes()));
    const ordering = this.dissect().complete();
    this.dissection = undefined;
    this.knownSize = this.analysis = arena.guard(() => analyse(arena, matrix.pattern, ordering));
    return this.analysis;
  }

  private admit(size: FactorSize): number {
    const bytes = factorBytes(size, this.matrix.symmetric);
    if (bytes > this.availableBytes()) throw new OutOfMemoryError("the matrix's factor", bytes, this.availableBytes());
    return bytes;
  }

  private promote(stored: StoredFactor | undefined): StoredFactor | undefined {
    if (stored && stored !== this.factors[0]) this.factors.reverse();
    return stored;
  }

  private distance({ values }: StoredFactor): number {
    const { diagonal, plain } = this.matrix;
    let sum = 0;
    for (let row = 0; row < diagonal.length; row++)
      sum += relativeChange(values[diagonal[row]], plain.values[diagonal[row]]);
    return sum;
  }
}
