// Users hold plain objects with the public interfaces. What stands behind each is kept here, out of their reach.
import { InputError, type Warn } from "@adj/base";
import type { ByteSink, Sensitivities } from "@adj/formats";
import type { GuideRequests, InputEcho, Simulation } from "@adj/simulation";
import type { ColumnChoices } from "../assemble.js";
import type { GuardedRun } from "./guarded-run.js";
import type { TransportFiles } from "./types.js";

export interface Origin {
  warn: Warn;
  /** Absolute. No output may replace one. */
  inputPaths: string[];
  /** What the 2007 program's files repeat of the model's. */
  echo?(): InputEcho;
}

/** One pass over the rows. Whoever may not read them to the end calls `release`. */
export type Pass = Sensitivities & { release?(): Promise<void> };

/** Hashes take a pass over the whole model, and only a file needs them. */
export type OpenSensitivities = (options?: { withHashes?: boolean }) => Promise<Pass>;

export interface ModelInside extends Origin {
  simulation: Simulation;
  headMarks?: number[];
  /** The transport files that the ADJ file names, and those that the model was given. */
  namedTransport?: GuideRequests["transport"];
  transport?: TransportFiles;
}

interface Insides {
  model: ModelInside;
  fwd: Origin & { guarded: GuardedRun };
  lam: Origin & {
    assemble(choose: (simulation: Simulation) => ColumnChoices): Promise<Pass>;
    write(sink: ByteSink): Promise<void>;
  };
  sens: Origin & { open: OpenSensitivities };
}

const DESCRIPTIONS: Record<keyof Insides, string> = {
  model: "a model, from load",
  fwd: "a solution, from forward or read",
  lam: "adjoint states, from backward or read",
  sens: "sensitivities, from assemble, sensitivities or read",
};

const insides = new WeakMap<object, Insides[keyof Insides]>();

export function handOut<Handle extends { kind: keyof Insides }>(
  handle: Handle,
  inside: Insides[Handle["kind"]],
): Handle {
  insides.set(handle, inside);
  return Object.freeze(handle);
}

export function insideOf<Kind extends keyof Insides>(handle: { kind: Kind }, ...kinds: Kind[]): Insides[Kind] {
  if (insides.has(handle) && kinds.includes(handle.kind)) return insides.get(handle) as Insides[Kind];
  const hint = handle instanceof Promise ? ". This is a promise: await it" : "";
  throw new InputError(`expected ${kinds.map((kind) => DESCRIPTIONS[kind]).join("; or ")}${hint}`);
}
