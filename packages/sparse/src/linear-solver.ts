import { ComputationError, sameBits } from "@adj/base";
import * as costs from "./costs.js";
import { factorIteration, solveExactly } from "./direct/exact-solve.js";
import { FactorStore, type StoredFactor } from "./direct/factor-store.js";
import { factorBytes, NEGLIGIBLE_PIVOT } from "./direct/factor.js";
import { OutOfMemoryError } from "./errors.js";
import { iterate } from "./iterative/iterate.js";
import type { KrylovMethod } from "./iterative/krylov.js";
import { Multigrid } from "./multigrid/multigrid.js";
import type { SparsePattern } from "./pattern.js";
import { Request, type SolveOptions } from "./request.js";
import type { Engine } from "./runtime/engine.js";
import type { Arena } from "./runtime/heap.js";
import { ColumnScales } from "./scales.js";
import { SquareMatrix } from "./square-matrix.js";
import { emptyStatistics, type SolverStatistics } from "./statistics.js";
import type { Workspace } from "./workspace.js";

export type SolverMethod = "auto" | "direct" | "multigrid";

export interface SolverOptions {
  method?: SolverMethod;
  /** Each unknown's index along up to three axes of a grid, for a faster and better ordering. */
  coordinates?: readonly Float64Array[];
  /** What factors or multigrid hierarchies may take. */
  memoryBytes?: number;
  /**
   * The last unknowns, where they are no part of the diffusion, as a stream's flows are not. Each has its size for a
   * unit of the others, which errors are measured by. Multigrid keeps them on every level.
   */
  extraScales?: Float64Array;
}

/** A matrix cheaper to factor than this always is, so its solutions do not depend on earlier matrices. */
const ALWAYS_REFACTOR_FLOPS = 5e7;
/** Below either of these, multigrid is used only if the factor does not fit. */
const MULTIGRID_FROM = { rows: 20_000, flops: 2e10 };
/** A factor also serves later matrices and unannounced solves, so multigrid must be this much cheaper. */
const MULTIGRID_MARGIN = 2;
/** The share of the free WebAssembly memory that the automatic choice gives a factor; vectors need the rest. */
const FACTOR_SHARE = 0.7;
/** The hope for an old factor that has not been tried. */
const FIRST_ITERATIONS_PER_DIGIT = 0.6;

/** What has happened since the matrix's values last changed. */
class MatrixHistory {
  exact?: StoredFactor;
  solves = 0;
  /** The cost of iterations that a factor would have saved. */
  oldFactorSpent = 0;
  multigridSpent = 0;
}

/** Solves with one matrix after another on a fixed pattern. docs/solver.md describes the methods and the choice. */
export class LinearSolver {
  readonly statistics: SolverStatistics = emptyStatistics();
  private readonly engine: Engine;
  private readonly arena: Arena;
  private readonly method: SolverMethod;
  private readonly matrix: SquareMatrix;
  private readonly factors: FactorStore;
  private readonly multigrid: Multigrid;
  private readonly scales?: ColumnScales;
  private state: "empty" | "changed" | "ready" | "released" = "empty";
  private present = new MatrixHistory();
  private multigridIterationsPerDigit = costs.MULTIGRID_ITERATIONS_PER_DIGIT;

  /** `pattern` is square and structurally symmetric, with sorted columns and every diagonal. */
  constructor(
    workspace: Workspace,
    pattern: SparsePattern,
    { method = "auto", coordinates, memoryBytes, extraScales }: SolverOptions = {},
  ) {
    if (pattern.rows !== pattern.columns) throw new RangeError("the pattern is not square");
    const engine = (this.engine = workspace.engine);
    const arena = (this.arena = engine.arena());
    this.method = method;
    this.matrix = arena.guard(() => new SquareMatrix(engine, arena, pattern, extraScales?.length));
    this.factors = new FactorStore(engine, this.matrix, coordinates, memoryBytes);
    this.multigrid = new Multigrid(engine, this.matrix, memoryBytes ?? Infinity, this.statistics);
    if (extraScales?.some((scale) => scale !== 1)) this.scales = new ColumnScales(pattern, extraScales);
  }

  /** Does now what depends on the pattern alone, for a caller that is waiting anyway. It changes no result. */
  prepare(): void {
    if (this.method !== "multigrid" && this.matrix.size > 0) void this.factors.size;
  }

  /** Copies the values; nothing is computed until a solve. Values that were factored before find their factor again. */
  setMatrix(values: Float64Array): void {
    if (this.state === "released") throw new TypeError("the solver is released");
    const own = this.matrix.plain.values;
    if (values.length !== own.length) throw new RangeError(`${values.length} values for ${own.length} entries`);
    values = this.scales?.ofMatrix(values) ?? values;
    if (this.state !== "empty" && sameBits(own, values)) return;
    this.factors.preserveValues();
    own.set(values);
    this.state = "changed";
  }

  /** Replaces each right-hand side with its solution, and returns their backward errors. */
  solve(vectors: readonly Float64Array[], options: SolveOptions = {}): { residuals: number[] } {
    const { matrix, method, statistics } = this;
    if (this.state === "empty" || this.state === "released") throw new TypeError(`the solver is ${this.state}`);
    for (const vector of vectors) this.engine.heap.addressOf(vector, matrix.size);
    if (vectors.length === 0 || matrix.size === 0) return { residuals: vectors.map(() => 0) };
    if (this.state === "changed") {
      matrix.refresh();
      this.multigrid.matrixChanged();
      this.present = new MatrixHistory();
      if (method !== "multigrid") this.present.exact = this.factors.findExact();
      this.state = "ready";
    }

    const request = new Request(
      vectors.map((vector) => vector.subarray(0, matrix.size)),
      options,
      this.present.solves,
      statistics,
    );
    if (request.transpose) this.scales?.apply(vectors);
    if (!this.present.exact && method === "auto") this.tryOldFactor(request);
    if (request.pending.length > 0) {
      if (!this.present.exact && this.prefersMultigrid(request)) this.solveByMultigrid(request);
      else this.solveDirectlyIfItFits(request);
    }
    if (!request.transpose) this.scales?.apply(vectors);
    this.present.solves += vectors.length;
    statistics.solves += vectors.length;
    return { residuals: request.residuals };
  }

  release(): void {
    this.state = "released";
    this.factors.release();
    this.multigrid.release();
    this.arena.release();
  }

  /** Iterates with the factor of a nearby matrix, for as long as that is cheaper than a new one. */
  private tryOldFactor(request: Request): void {
    const { matrix, present } = this;
    const old = this.factors.findNearest();
    if (!old || old.factor.flops < ALWAYS_REFACTOR_FLOPS) return;
    const { analysis, solveFlops } = old.factor;
    const factorCost = costs.factorCost(matrix, analysis);
    const perDigit = old.iterationsPerDigit ?? FIRST_ITERATIONS_PER_DIGIT;
    const affordable =
      1 + (factorCost - present.oldFactorSpent) / costs.substitutionCost(matrix, analysis, request.expected);
    // A factor is worn out when a digit costs more than it has on average, counting the factorisation itself.
    const worn = perDigit * costs.substitutionCost(matrix, analysis, 1) * old.digits > factorCost + old.work;
    if (worn || Math.ceil(perDigit * request.digits) > affordable) return;

    const iterationCost = costs.substitutionCost(matrix, analysis, request.pending.length);
    const limit = Math.ceil(1 + factorCost / iterationCost);
    const iteration = {
      ...factorIteration(old.factor, matrix, request.transpose, request.tolerance, limit),
      impatient: true,
    };
    const progress = request.attempt("old factor", (vectors) => iterate(this.engine, vectors, iteration));
    this.statistics.solveFlops += progress.totalIterations * solveFlops;
    present.oldFactorSpent +=
      request.pending.length > 0 ? Infinity : Math.max(0, progress.iterations - 1) * iterationCost;
    if (progress.iterations === 0) return;
    old.work += progress.iterations * iterationCost;
    old.digits += progress.digits;
    old.iterationsPerDigit = progress.iterations / progress.digits;
  }

  private prefersMultigrid({ expected, digits }: Request): boolean {
    const { matrix, factors, present } = this;
    if (this.method !== "auto") return this.method === "multigrid";
    if (matrix.size < MULTIGRID_FROM.rows) return false;
    const { size } = factors;
    if (factorBytes(size, matrix.symmetric) > factors.availableBytes(FACTOR_SHARE)) return true;
    if (size.flops < MULTIGRID_FROM.flops) return false;
    const direct =
      (factors.analysed ? 0 : costs.analysisCost(matrix)) +
      costs.factorCost(matrix, size) +
      costs.substitutionCost(matrix, size, expected);
    const cycles = this.multigridIterationsPerDigit * digits * costs.cycleCost(matrix, expected);
    const multigrid = (this.multigrid.built ? 0 : costs.hierarchyCost(matrix)) + cycles;
    return present.multigridSpent + MULTIGRID_MARGIN * multigrid < direct;
  }

  private solveDirectlyIfItFits(request: Request): void {
    try {
      this.solveDirectly(request);
    } catch (error) {
      if (!(error instanceof OutOfMemoryError) || this.method !== "auto") throw error;
      this.solveByMultigrid(request, false);
    }
  }

  private solveDirectly(request: Request, isCautious = false): void {
    const { statistics, present } = this;
    if (!present.exact) {
      this.multigrid.release();
      present.exact = this.factors.factorise(isCautious);
      statistics.factorisations++;
      statistics.factorEntries = present.exact.factor.analysis.entries;
      statistics.factorFlops += present.exact.factor.flops;
    }
    const { factor } = present.exact;
    statistics.solveFlops += request.pending.length * factor.solveFlops;
    request.attempt("direct", (vectors) => solveExactly(this.engine, factor, this.matrix, vectors, request.transpose));
    if (request.pending.length === 0) return;
    if (factor.negligiblePivot === NEGLIGIBLE_PIVOT.cautious || this.matrix.isDominant())
      throw new ComputationError("the matrix is too close to singular for an accurate solution");
    present.exact = undefined;
    this.solveDirectly(request, true);
  }

  /** Falls back on a factor, unless that has already failed for want of memory. */
  private solveByMultigrid(request: Request, mayFactor = true): void {
    let failure = new ComputationError(
      "multigrid did not converge, and there is not enough memory to factor the matrix",
    );
    this.present.exact = undefined;
    this.factors.dropFactors();
    try {
      for (const method of this.multigrid.methods) {
        this.attemptMultigrid(request, method);
        if (request.pending.length === 0) return;
        // The aggregates may have been chosen for an earlier matrix.
        this.multigrid.release();
      }
    } catch (error) {
      // Where rows are not diagonally dominant, sums of them can vanish or overflow.
      if (!(error instanceof ComputationError) || error instanceof OutOfMemoryError) throw error;
      this.multigrid.release();
      failure = error;
    }
    if (!mayFactor) throw failure;
    try {
      this.solveDirectly(request);
    } catch (error) {
      throw error instanceof OutOfMemoryError ? failure : error;
    }
  }

  private attemptMultigrid(request: Request, method: KrylovMethod): void {
    const cycleCost = costs.cycleCost(this.matrix, request.pending.length);
    const { iterations, digits } = request.attempt("multigrid", (vectors) =>
      this.multigrid.solve(vectors, request.transpose, request.tolerance, method),
    );
    this.present.multigridSpent += iterations * cycleCost;
    if (iterations > 0) this.multigridIterationsPerDigit = iterations / digits;
  }
}
