// The 2007 program's order and scaling. Each step leaves a result that already follows it as it is.
import { InputError, listNames, sequence, type Warn } from "@adj/base";
import type { InputEcho, Style } from "@adj/simulation";
import { ScratchStore } from "../../io/index.js";
import type { Sensitivities, SensitivityHeader, SensitivityRow } from "../../sensitivities.js";

export interface StyleOptions {
  /** By default that of the stage which made the result. */
  like?: Style;
  /** From the model, for a result that lacks it. */
  echo?: InputEcho;
  warn: Warn;
}

const KINDS_IN_ORDER = ["head", "ghb", "riv", "drn", "chd"];

/** Kinds that the 2007 program lacks keep their order, between its own and the transport measurements. */
function rankOf({ kind = "" }: { kind?: string }): number {
  const rank = KINDS_IN_ORDER.indexOf(kind);
  return rank >= 0 ? rank : KINDS_IN_ORDER.length + Number(kind === "conc");
}

export function inOrderOf2007<Observation extends { kind?: string }>(observations: Observation[]): Observation[] {
  return observations.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** The numbers of the observations that are the first of their kind. */
export function firstOfKinds(observations: { number: number; kind?: string }[]): number[] {
  return observations.filter(({ kind }, row) => row === 0 || kind !== observations[row - 1].kind).map((o) => o.number);
}

/** The 2007 program's cell values are to the multiplier, whatever LN is. It has no YHK or YVK, which stay as they are. */
export const hasLinearCells = ({ type }: { type?: string }): boolean => type !== "YHK" && type !== "YVK";

export const isLike2007 = ({ like2007 }: SensitivityHeader, like?: Style): boolean =>
  like ? like === "2007" : like2007 !== undefined;

/** The result in the order and with the scaling of the style asked for. */
export function inStyle(data: Sensitivities, { like, echo, warn }: StyleOptions): Sensitivities {
  if (!isLike2007(data.header, like)) return data;
  const { header, rows } = withRowsInOrder(withLinearCells(withFieldsInOrder(data), warn), warn);
  return { header: { ...header, like2007: { ...echo, ...header.like2007 } }, rows };
}

async function* mapped(rows: Sensitivities["rows"], change: (row: SensitivityRow) => SensitivityRow): typeof rows {
  for await (const row of rows) yield change(row);
}

/** Distributed parameters follow the list of all parameters. */
function withFieldsInOrder({ header, rows }: Sensitivities): Sensitivities {
  const places = header.distributed.map(({ name }) => header.lumped.findIndex((other) => other.name === name));
  const order = [...sequence(places.length)].sort((a, b) => places[a] - places[b]);
  if (order.every((from, to) => from === to)) return { header, rows };
  return {
    header: { ...header, distributed: order.map((from) => header.distributed[from]) },
    rows: mapped(rows, ({ lumped, distributed }) => ({ lumped, distributed: order.map((from) => distributed[from]) })),
  };
}

function withLinearCells({ header, rows }: Sensitivities, warn: Warn): Sensitivities {
  const advice = "compute the sensitivities with --like 2007";
  const factors = header.distributed.map(({ name, logarithmic, cellValues }) => {
    const parameter = header.lumped.find((other) => other.name === name);
    if (!logarithmic || !hasLinearCells(parameter ?? {})) return undefined;
    const value = parameter?.value;
    if (value === undefined || !cellValues || cellValues.includes(0)) {
      const fault = `the cell values of ${name} are to the logarithm of a multiplier that is 0 or unknown`;
      throw new InputError(`${fault}, so they do not give the 2007 program's: ${advice}`);
    }
    return cellValues.map((cellValue) => value / cellValue);
  });
  const changed = header.distributed.filter((_, index) => factors[index]).map(({ name }) => name);
  if (!changed.length) return { header, rows };
  warn(
    `the cell values of ${listNames(changed)} are divided by their multipliers, as the 2007 program leaves LN out of ` +
      `them. If a cell has several multipliers, from clusters, instances or list entries, ${advice} instead`,
  );
  const distributed = header.distributed.map((field, n) => (factors[n] ? { ...field, logarithmic: false } : field));
  const scaled = (values: Float64Array, by?: Float64Array): Float64Array =>
    by ? values.map((value, at) => value * by[at]) : values;
  return {
    header: { ...header, distributed },
    rows: mapped(rows, (row) => ({
      ...row,
      distributed: row.distributed.map((cells, n) => scaled(cells, factors[n])),
    })),
  };
}

/** A part of a job shares out the numbers that it has, since it does not know the kinds of the rest. */
function withRowsInOrder({ header, rows }: Sensitivities, warn: Warn): Sensitivities {
  const { observations, observationCount, gradient } = header;
  const sorted = inOrderOf2007(observations.map(({ kind }, row) => ({ kind, row })));
  const isPart = observations.length < observationCount;
  if (
    isPart &&
    !header.like2007?.firstOfKinds &&
    sorted.some(({ kind }) => kind && kind !== "head" && kind !== "conc")
  ) {
    warn(
      "these observations are a part of a job, and its numbers are not the 2007 program's: give --like 2007 earlier",
    );
  }
  if (sorted.every(({ row }, place) => row === place)) return { header, rows };
  const renumbered = sorted.map(({ row }, place) => ({ ...observations[row], number: observations[place].number }));
  const order = sorted.map(({ row }) => row);
  return { header: { ...header, observations: renumbered }, rows: gradient ? rows : reordered(rows, order) };
}

/** A row that comes before its turn waits in a store. */
async function* reordered(rows: Sensitivities["rows"], order: number[]): AsyncGenerator<SensitivityRow> {
  const store = new ScratchStore();
  let [arrived, given] = [0, 0];
  try {
    for await (const row of rows) {
      const arrays = [row.lumped, ...row.distributed];
      if (order[given] === arrived) {
        given++;
        yield row;
      } else arrays.forEach((values, part) => store.put(`${arrived} ${part}`, values));
      for (arrived++; order[given] < arrived; given++) {
        const [lumped, ...distributed] = arrays.map(({ length }, part) => {
          const values = store.get(`${order[given]} ${part}`, new Float64Array(length));
          store.delete(`${order[given]} ${part}`);
          return values;
        });
        yield { lumped, distributed };
      }
    }
  } finally {
    store.close();
  }
}
