import { InputError, type Warn } from "@adj/base";
import type { HeadGuide } from "@adj/flow";
import type { SolverMethod } from "@adj/sparse";

export interface Progress {
  advance(count?: number): void;
  stop(): void;
}

/** What a computation may use, and whom it tells. Only a guide changes a result by more than rounding. */
export interface Resources {
  threads?: number;
  /** Bytes for the whole process. */
  memory?: number;
  solver?: SolverMethod;
  guide?: HeadGuide;
  warn?: Warn;
  progress?: (label: string, total: number) => Progress;
}

export interface MemoryPlan {
  solverBytes: number;
  /** Adjoint states and the sums of their rows. */
  batchBytes: number;
  operatorBytes: number;
  /** Heads and early rows; what does not fit goes to a temporary file. */
  storeBytes: number;
}

const MEGABYTE = 2 ** 20;
/** What Node and a model's own arrays take before any choice is made. */
const FIXED_BYTES = 165 * MEGABYTE;
const FIXED_BYTES_PER_NODE = { oneStep: 1100, manySteps: 1900 };
/** The least that the solver and a few rows need beside that. */
const WORKING_BYTES_PER_NODE = { oneStep: 600, manySteps: 1600 };
/** About what a step's operator takes, with one or two distributed inputs. */
const OPERATOR_BYTES_PER_NODE = 70;
/** About what an unsymmetric factor of a few layers takes. */
const FACTOR_BYTES_PER_NODE = 1100;
/** The solver, batches and operators share WebAssembly's 4 GB, with room for the solver's work space. */
const MOST_SHARED_BYTES = 3200 * MEGABYTE;

/** The default depends on the model alone, never on the machine, so that output is the same everywhere. */
export function planMemory(
  nodeCount: number,
  stepCount: number,
  memory = Math.max(1400 * MEGABYTE, (stepCount === 1 ? 3800 : 6000) * nodeCount),
): MemoryPlan {
  const kind = stepCount === 1 ? "oneStep" : "manySteps";
  const free = memory - FIXED_BYTES - FIXED_BYTES_PER_NODE[kind] * nodeCount;
  const shortfall = WORKING_BYTES_PER_NODE[kind] * nodeCount - free;
  if (shortfall > 0) {
    const needed = Math.ceil((memory + shortfall) / MEGABYTE);
    throw new InputError(`--memory is too small: a model of ${nodeCount} active cells needs at least ${needed}M`);
  }
  const shared = Math.min(MOST_SHARED_BYTES, 0.94 * free);
  // Operators get a large share only if that holds them all. One step leaves it to the factor, many to the batches.
  const allOperators = OPERATOR_BYTES_PER_NODE * nodeCount * stepCount;
  const operatorShare = stepCount > 1 && allOperators <= 0.25 * shared ? 0.25 : 0.1;
  // When memory is short, a factor is worth more than large batches.
  const factorShare = Math.min(0.85 - operatorShare, (FACTOR_BYTES_PER_NODE * nodeCount) / shared);
  const solverShare = Math.max(stepCount === 1 ? 0.55 : 0.35, factorShare);
  return {
    solverBytes: solverShare * shared,
    batchBytes: (1 - solverShare - operatorShare) * shared,
    operatorBytes: operatorShare * shared,
    storeBytes: 0.06 * free,
  };
}
