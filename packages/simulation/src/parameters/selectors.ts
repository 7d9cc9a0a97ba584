// What may follow a name in `--wrt`, after colons: layers, stress periods, a model, and last a file of zones.
import type { Parameter, ParameterPart } from "@adj/adjoint";
import { indicesWhere, InputError, listNames } from "@adj/base";
import { PROBE_WELL_RATE } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { addressOf, findModel, gridModels, modelOfCell } from "../grid.js";
import { readZoneFile } from "./zone-file.js";

/** The zone of each cell, by the file's name as `--wrt` writes it. */
export type ZoneArrays = Record<string, Int32Array>;

/** One piece of a parameter. */
interface Piece {
  label: string;
  holds?: (cell: number) => boolean;
  periods?: ParameterPart["periods"];
  /** Index among `gridModels`. */
  model?: number;
}

const ZONES = /:zones=(.+)$/i;
const FORMS =
  "a layer or layers as in hk:1, hk:2-3 or hk:layers; period=2, period=2-5 or periods; model=NAME; zones=FILE";

export const zoneFileOf = (request: string): string | undefined => ZONES.exec(request.trim())?.[1];

/** The parameters that a request such as `hk:1` or `recharge:periods` makes of the one that it starts with. */
export function narrowed(flow: FlowModel, whole: Parameter, request: string, zoneArrays: ZoneArrays = {}): Parameter[] {
  const fault = (reason: string): InputError => new InputError(`--wrt ${request}: ${reason}`);
  const choices = request
    .replace(ZONES, "")
    .split(":")
    .slice(1)
    .map((word) => piecesOf(flow, word.trim(), fault));
  const file = zoneFileOf(request);
  if (file)
    choices.push(zonePieces(Object.hasOwn(zoneArrays, file) ? zoneArrays[file] : readZoneFile(file, flow.grid)));
  const byPeriods = choices.filter(([piece]) => piece?.periods).length;
  if (byPeriods > 1) throw fault("it chooses periods twice");
  if (byPeriods && whole.parts.some(({ table, input }) => table === undefined && input !== PROBE_WELL_RATE))
    throw fault(`${whole.name} is no stress, and has no value of its own in a period`);

  const made = choices.reduce(
    (parameters, pieces) =>
      parameters.flatMap((parameter) =>
        pieces.flatMap((piece) => {
          const parts = parameter.parts.flatMap((part) => partWithin(flow, part, piece) ?? []);
          return parts.length ? [{ ...parameter, name: `${parameter.name}:${piece.label}`, parts }] : [];
        }),
      ),
    [whole],
  );
  if (!made.length) throw fault(`${whole.name} has no value there`);
  return made;
}

function piecesOf({ grid, model }: FlowModel, word: string, fault: (reason: string) => InputError): Piece[] {
  const inModel = /^model=(.+)$/i.exec(word)?.[1];
  if (inModel) {
    const index = findModel(grid, inModel);
    if (index >= 0)
      return [{ label: `model=${inModel}`, model: index, holds: (cell) => modelOfCell(grid, cell) === index }];
    throw fault(`there is no such model among: ${listNames(gridModels(grid).flatMap(({ name }) => name ?? []))}`);
  }
  const match = /^(?:(layer|period)s|(?:(layer|period)=)?(\d+)(?:-(\d+))?)$/.exec(word.toLowerCase());
  if (!match) throw fault(`"${word}" is not understood. After a colon may stand ${FORMS}`);
  const [, each, axis = each ?? "layer", from, to = from] = match;
  const count = axis === "period" ? model.periods.length : Math.max(...gridModels(grid).map(({ layers }) => layers));
  const ranges = each ? Array.from({ length: count }, (_, n) => [n + 1, n + 1]) : [[Number(from), Number(to)]];
  return ranges.map(([first, last]) => {
    if (first < 1 || first > last || last > count) throw fault(`the ${axis}s are 1 to ${count}`);
    const label = first === last ? `${first}` : `${first}-${last}`;
    if (axis === "period") return { label: `period=${label}`, periods: { first: first - 1, last: last - 1 } };
    return { label, holds: (cell) => addressOf(grid, cell).layer >= first && addressOf(grid, cell).layer <= last };
  });
}

function zonePieces(zones: Int32Array): Piece[] {
  const numbers = [...new Set(zones)].filter((zone) => zone !== 0).sort((a, b) => a - b);
  return numbers.map((zone) => ({ label: `zone=${zone}`, holds: (cell) => zones[cell] === zone }));
}

const keptEntries = new WeakMap<Piece, WeakMap<Int32Array, { kept: Int32Array; cells: Int32Array }>>();

function partWithin({ model, grid }: FlowModel, part: ParameterPart, piece: Piece): ParameterPart | undefined {
  const { holds, periods = part.periods } = piece;
  if (piece.periods && part.table !== undefined && !mayAct(model, part.table, piece.periods)) return undefined;
  // A feature belongs to its model whole, with the entries that have no cell.
  const { feature } = (model.tables[part.table ?? -1] ?? {}) as { feature?: number };
  const owner = model.features?.[feature ?? -1]?.modelName;
  if (piece.model !== undefined && owner) return findModel(grid, owner) === piece.model ? part : undefined;
  // The parts of a long run share their lists of cells, and so do their pieces.
  const known = keptEntries.get(piece) ?? keptEntries.set(piece, new WeakMap()).get(piece)!;
  if (!known.has(part.cells)) {
    const kept = indicesWhere(part.cells.length, (n) => !holds || (part.cells[n] >= 0 && holds(part.cells[n]))).slice();
    known.set(part.cells, { kept, cells: kept.map((n) => part.cells[n]) });
  }
  const { kept, cells } = known.get(part.cells)!;
  if (!kept.length) return undefined;
  const { table, input, only } = part;
  return {
    ...{ table, input, only, periods, cells },
    get entries(): Int32Array {
      return kept.length === part.entries.length ? part.entries : kept.map((n) => part.entries[n]);
    },
    get multipliers(): Float64Array {
      const { multipliers } = part;
      return kept.length === multipliers.length ? multipliers : Float64Array.from(kept, (n) => multipliers[n]);
    },
  };
}

/** True if a part's table may act in stress periods that the part leaves out. */
export function actsElsewhere(model: FlowModel["model"], { table, periods }: ParameterPart): boolean {
  if (!periods || table === undefined) return false;
  const outside = [
    { first: 0, last: periods.first - 1 },
    { first: periods.last + 1, last: model.periods.length - 1 },
  ];
  return outside.some((range) => range.first <= range.last && mayAct(model, table, range));
}

/** A specified head outlasts the period that lists it. */
function mayAct(
  { periods, tables }: FlowModel["model"],
  table: number,
  { first, last }: { first: number; last: number },
): boolean {
  const listed = tables[table];
  const lasts = listed.kind === "specified-head" && !listed.releases;
  return periods
    .slice(lasts ? 0 : first, last + 1)
    .some((period) => period.tables.includes(table) || period.stepTables?.some((own) => own.includes(table)));
}
