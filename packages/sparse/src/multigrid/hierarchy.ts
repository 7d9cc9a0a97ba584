import { analyse, type Analysis } from "../direct/analysis.js";
import { rejectSingular, SINGULAR_GROWTH } from "../direct/exact-solve.js";
import { Factor, factorBytes } from "../direct/factor.js";
import { OutOfMemoryError, SingularMatrixError } from "../errors.js";
import type { Block, Blocks, Preconditioner } from "../iterative/blocks.js";
import { Krylov } from "../iterative/krylov.js";
import { Dissection } from "../ordering/dissection.js";
import type { Engine } from "../runtime/engine.js";
import type { Arena } from "../runtime/heap.js";
import { SquareMatrix } from "../square-matrix.js";
import { relativeChange } from "../vectors.js";
import { aggregate } from "./aggregate.js";
import { coarsenPattern, sumInto } from "./coarsen.js";
import { findWaves } from "./waves.js";

/** A level is factored once it has shrunk by this ratio, within these sizes, or when it has stopped shrinking. */
const COARSEST = { ratio: 30, least: 40, most: 50_000 };
const STALLED_RATIO = 1.2;
/** A level gets two Krylov steps only if all its visits then cost less than this share of the level above's. */
const WORK_DECAY = 0.7;
/** Aggregates are kept for new values unless more than `share` of the rows have changed by more than `change`. */
const REUSE = { share: 0.001, change: 0.3 };

/** A step from one matrix down to the next. */
interface Level {
  fine: SquareMatrix;
  coarse: SquareMatrix;
  aggregates: Int32Array;
  /** The coarse entry of each fine entry. */
  entries: Int32Array;
  waves: Int32Array[];
}

/** Aggregation multigrid. Krylov steps on the coarse levels (a K-cycle) make up for the crude interpolation. */
export class Hierarchy {
  private readonly levels: Level[] = [];
  private readonly analysis: Analysis;
  private factor?: Factor;
  private readonly arena: Arena;
  private readonly factorArena: Arena;
  /** Of the matrix that the aggregates were chosen for. */
  private readonly weights: Float64Array;

  constructor(
    private readonly engine: Engine,
    private readonly matrix: SquareMatrix,
    private readonly memoryBytes: number,
  ) {
    this.arena = engine.arena();
    this.factorArena = engine.arena();
    this.weights = matrix.plain.weights.slice();
    this.analysis = this.arena.guard(() => {
      const { pattern } = this.addLevels();
      return analyse(this.arena, pattern, new Dissection(pattern).complete());
    });
    this.arena.guard(() => this.factorCoarsest());
  }

  /** Whether the aggregates will do for the matrix's present values. */
  get suitsMatrix(): boolean {
    const { weights } = this.matrix.plain;
    let changed = 0;
    for (let row = 0; row < weights.length; row++)
      if (relativeChange(weights[row], this.weights[row]) > REUSE.change) changed++;
    return changed <= REUSE.share * weights.length;
  }

  /** Takes in the matrix's present values. */
  update(): void {
    this.levels.forEach((_, depth) => this.sumLevel(depth));
    this.factorCoarsest();
  }

  preconditioner(blocks: Blocks, transpose: boolean, depth = 0, visits = 1): Preconditioner {
    const { fine, coarse, aggregates, waves } = this.levels[depth];
    const { size } = fine;
    const { record } = fine.operator(transpose);
    const [excess, coarseRight, correction] = [size, coarse.size, coarse.size].map((rows) => blocks.allocate(rows));
    const solveCoarse = this.coarseSolver(blocks, transpose, depth, visits);
    const sweep = (right: Block, x: Block, forward: boolean): void => {
      for (const ranges of forward ? waves : waves.toReversed()) {
        blocks.run("sweepRows", size, ranges.length / 2, record, ranges.byteOffset, right, x, Number(forward));
      }
    };
    return (right, result) => {
      sweep(right, result, true);
      // After a forward sweep from zero, the residual is minus the upper triangle's product.
      blocks.runByParts("applyMatrix", size, record, result, excess, 1);
      blocks.run("restrictBlock", size, 1, aggregates.byteOffset, excess, coarse.size, coarseRight);
      solveCoarse(coarseRight, correction);
      blocks.runByParts("prolongBlock", size, aggregates.byteOffset, result, coarse.size, correction);
      sweep(right, result, false);
    };
  }

  release(): void {
    this.arena.release();
    this.factorArena.release();
  }

  /** Unlike a true preconditioner, this may overwrite its right-hand side. */
  private coarseSolver(blocks: Blocks, transpose: boolean, depth: number, visits: number): Preconditioner {
    if (depth === this.levels.length - 1) return this.factor!.preconditioner(blocks, transpose);
    const { coarse } = this.levels[depth];
    const share = coarse.plain.values.length / this.matrix.plain.values.length;
    if (2 * visits * share > WORK_DECAY ** (depth + 1))
      return this.preconditioner(blocks, transpose, depth + 1, visits);
    const cycle = this.preconditioner(blocks, transpose, depth + 1, 2 * visits);
    const krylov = new Krylov(
      blocks,
      coarse.operator(transpose),
      cycle,
      coarse.symmetric ? "conjugate" : "semi-conjugate",
    );
    return (right, result) => {
      blocks.run("clearBlock", coarse.size, 1, result);
      krylov.restart();
      krylov.step(result, right);
      krylov.step(result, right);
    };
  }

  /** Returns the coarsest matrix. */
  private addLevels(): SquareMatrix {
    const { arena, engine } = this;
    const smallEnough = Math.max(COARSEST.least, Math.min(COARSEST.most, this.matrix.size / COARSEST.ratio));
    for (let fine = this.matrix; ;) {
      const aggregation = aggregate(fine);
      const { pattern, entries } = coarsenPattern(fine.pattern, aggregation, true);
      const coarse = new SquareMatrix(engine, arena, pattern, fine.extras);
      const waves = findWaves(fine.pattern).map((ranges) => arena.ints(ranges));
      this.levels.push({ fine, coarse, aggregates: arena.ints(aggregation.aggregates), entries, waves });
      this.sumLevel(this.levels.length - 1);
      if (coarse.size - coarse.extras <= smallEnough || coarse.size * STALLED_RATIO > fine.size) return coarse;
      fine = coarse;
    }
  }

  private sumLevel(depth: number): void {
    const { fine, coarse, entries } = this.levels[depth];
    sumInto(coarse.plain.values.fill(0), entries, fine.plain.values);
    if (fine.symmetric) coarse.symmetrise();
    this.namingFineRows(depth, () => coarse.refresh());
  }

  /** A region that nothing holds in place stays singular on every level, until it is one row or meets the factor. */
  private factorCoarsest(): void {
    const { engine, factorArena, levels } = this;
    let magnitudes = this.matrix.magnitudes();
    levels.forEach(({ coarse, aggregates }, depth) => {
      magnitudes = sumInto(new Float64Array(coarse.size), aggregates, magnitudes);
      const row = magnitudes.findIndex((magnitude, index) => magnitude * coarse.plain.weights[index] > SINGULAR_GROWTH);
      if (row >= 0) throw new SingularMatrixError(this.fineRow(depth, row));
    });
    const { coarse } = levels[levels.length - 1];
    const bytes = this.arena.bytes + factorBytes(this.analysis, coarse.symmetric);
    if (bytes > this.memoryBytes) throw new OutOfMemoryError("the multigrid hierarchy", bytes, this.memoryBytes);
    factorArena.release();
    factorArena.guard(() => {
      const factor = (this.factor = new Factor(engine, factorArena, this.analysis, coarse));
      if (coarse.size > 0)
        this.namingFineRows(levels.length - 1, () => rejectSingular(engine, factor, coarse, magnitudes));
    });
  }

  private namingFineRows(depth: number, check: () => void): void {
    try {
      check();
    } catch (error) {
      throw error instanceof SingularMatrixError ? new SingularMatrixError(this.fineRow(depth, error.row)) : error;
    }
  }

  private fineRow(depth: number, coarseRow: number): number {
    return this.levels.slice(0, depth + 1).reduceRight((row, { aggregates }) => aggregates.indexOf(row), coarseRow);
  }
}
