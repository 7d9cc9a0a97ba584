import { checkLimit } from "@adj/base";
import type { DistributedParameter, ObservationSummary, SensitivityGrid } from "../../sensitivities.js";
import type { Group, ItemReader } from "./item-reader.js";
import type { IaformHeader } from "./layout.js";

/** Pairs of an observation and a parameter are numbered from 0, in the order of the file. */
export interface Body {
  grid?: SensitivityGrid;
  misfits?: number[];
  /** For each parameter. */
  cellValues?: Pick<DistributedParameter, "cells" | "cellValues">[];
  /** Called for each pair in turn, with zeros. */
  fill(pair: number, values: Float64Array): Promise<void>;
  close?(): void;
}

/** What the readers of every layout have in common. */
export interface Input extends Pick<ItemReader, "place" | "error" | "atEnd"> {
  /** The file's last word ran up to its very end, as it would if the file had been cut. */
  readonly endsInWord?: boolean;
}

/** A file whose header has been read. The facts are what its layout implies about each observation and parameter. */
export interface OpenIaform {
  input: Input;
  header: IaformHeader;
  body: Body;
  observationFacts?: Partial<ObservationSummary>[];
  parameterFacts?: Partial<DistributedParameter>[];
}

const BATCH = 2 ** 14;
const WIDEST_GROUP = 5;

export function namesOf({ parameters, observations }: IaformHeader, pair: number): [string, string] {
  return [parameters[pair % parameters.length], observations[Math.floor(pair / parameters.length)]];
}

export const describePair = (header: IaformHeader, pair: number): string =>
  `the sensitivities of ${namesOf(header, pair).reverse().join(" to ")}`;

export function checkPairNames(input: Input, header: IaformHeader, pair: number, ...names: [string, string]): void {
  const found = names.join(" ");
  if (found.toUpperCase() === namesOf(header, pair).join(" ").toUpperCase()) return;
  const item = `the heading of ${describePair(header, pair)}`;
  throw input.error(`expected ${item}, but found ${JSON.stringify(found.slice(0, 80))}`);
}

export const batchBuffer = (): Float64Array => new Float64Array(BATCH * WIDEST_GROUP);

/** Reads `count` groups through `buffer`, a batch at a time. */
export async function* batches(
  items: ItemReader,
  buffer: Float64Array,
  count: number,
  group: Group,
  item: string,
): AsyncGenerator<Float64Array> {
  if (count < 0) throw items.error(`${item} cannot be ${count} in number`);
  checkLimit("cells", count, items.place);
  for (let done = 0; done < count; done += BATCH) {
    const batch = buffer.subarray(0, Math.min(BATCH, count - done) * (group.integers + group.reals));
    await items.numbers(batch, group, item);
    yield batch;
  }
}
