import { Readable } from "node:stream";
import { bytesOf, InputError } from "@adj/base";
import { cellCount, type GridShape, type Plan } from "@adj/simulation";
import { BlockWriter } from "../io/block-writer.js";
import { cellMaps } from "../cell-maps.js";
import { ScratchStore, type ByteSink } from "../io/index.js";
import { rowSummaries, type Sensitivities, type SensitivityRow } from "../sensitivities.js";
import type { TableName } from "../tables/cells.js";
import { gridValues } from "./grid-values.js";

/** The pieces of a .npy file. Each may be overwritten once the next is asked for. */
type Pieces = AsyncIterable<Uint8Array> | Uint8Array[];

const MAGIC = "\x93NUMPY\x01\x00";
const ALIGNMENT = 64;

function npyHeader(type: string, shape: number[]): Buffer {
  const description = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(", ")},), }`;
  const length = Math.ceil((MAGIC.length + 2 + description.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = Buffer.from(`${`${MAGIC}..${description}`.padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length - MAGIC.length - 2, MAGIC.length);
  return header;
}

function numbers(values: ArrayLike<number | undefined>): Pieces {
  return [npyHeader("<f8", [values.length]), bytesOf(Float64Array.from(values, (value) => value ?? NaN))];
}

function names(named: { name?: string }[]): Pieces {
  const codes = named.map(({ name = "" }) => Array.from(name, (character) => character.codePointAt(0)!));
  const width = codes.reduce((most, { length }) => Math.max(most, length), 1);
  const text = new Int32Array(width * named.length);
  codes.forEach((name, index) => text.set(name, index * width));
  return [npyHeader(`<U${width}`, [named.length]), bytesOf(text)];
}

const integers = (values: Int32Array, ...shape: number[]): Pieces => [npyHeader("<i4", shape), bytesOf(values)];
const points = (values: Float64Array): Pieces => [npyHeader("<f8", [values.length / 2, 2]), bytesOf(values)];

function gridMembers({ models, columnWidths, rowWidths, mesh, origin }: GridShape & Plan): Record<string, Pieces> {
  if (models) {
    const shapes = Int32Array.from(models.flatMap(({ layers, rows, columns }) => [layers, rows, columns]));
    const own = models.flatMap((model, n) =>
      Object.entries(gridMembers(model)).map(([name, pieces]): [string, Pieces] => [`model${n + 1}_${name}`, pieces]),
    );
    return {
      models: names(models),
      model_shapes: integers(shapes, models.length, 3),
      model_starts: integers(
        Int32Array.from(models, ({ firstCell }) => firstCell),
        models.length,
      ),
      ...Object.fromEntries(own),
    };
  }
  return {
    ...(columnWidths && rowWidths && { delr: numbers(columnWidths), delc: numbers(rowWidths) }),
    ...(mesh && {
      vertices: points(mesh.vertices),
      centres: points(mesh.centres),
      corner_starts: integers(mesh.cornerStart, mesh.cornerStart.length),
      corners: integers(mesh.corners, mesh.corners.length),
    }),
    ...(origin && { origin: numbers([origin.x, origin.y, origin.rotation]) }),
  };
}

async function* lumpedArray(
  { header }: Sensitivities,
  rows: AsyncIterable<Pick<SensitivityRow, "lumped">>,
): AsyncGenerator<Uint8Array> {
  if (!header.lumped.length) throw new InputError("the source holds no lumped sensitivities");
  yield npyHeader("<f8", [rowSummaries(header).length, header.lumped.length]);
  for await (const { lumped } of rows) yield bytesOf(lumped);
}

async function* distributedArray({ header, rows }: Sensitivities): AsyncGenerator<Uint8Array> {
  const { grid, cells } = cellMaps(header, "this NumPy array");
  yield npyHeader("<f8", [rowSummaries(header).length, cells.length, grid.layers, grid.rows, grid.columns]);
  for await (const { values } of gridValues(rows, cells, new Float64Array(cellCount(grid)))) yield bytesOf(values);
}

/** One array of doubles: by default the distributed sensitivities or, where there are none, the lumped. */
export async function writeNpy(
  sink: ByteSink,
  data: Sensitivities,
  { table }: { table?: TableName } = {},
): Promise<void> {
  if (table === "observations")
    throw new InputError("a .npy file holds the table lumped or distributed; npz holds the observations too");
  const distributed = table ? table === "distributed" : data.header.distributed.length > 0;
  const out = new BlockWriter(sink);
  for await (const piece of distributed ? distributedArray(data) : lumpedArray(data, data.rows)) await out.copy(piece);
  await out.end();
}

/** In the order in which they must be read: the lumped rows wait in `store` while the distributed ones pass. */
function archiveMembers(data: Sensitivities, store: ScratchStore): Record<string, Pieces> {
  const { header } = data;
  const observations = rowSummaries(header);
  async function* passing(): AsyncGenerator<SensitivityRow> {
    let index = 0;
    for await (const row of data.rows) {
      store.put(String(index++), row.lumped);
      yield row;
    }
  }
  async function* stored(): AsyncGenerator<{ lumped: Float64Array }> {
    const lumped = new Float64Array(header.lumped.length);
    for (const index of observations.keys()) yield { lumped: store.get(String(index), lumped) };
  }
  const hasDistributed = header.distributed.length > 0;
  return {
    observations: names(observations),
    simulated: numbers(observations.map(({ simulated }) => simulated)),
    observed: numbers(observations.map(({ observed }) => observed)),
    weights: numbers(observations.map(({ weight }) => weight)),
    ...(header.grid && gridMembers(header.grid)),
    ...(hasDistributed && {
      distributed_parameters: names(header.distributed),
      distributed: distributedArray({ header, rows: passing() }),
    }),
    ...(header.lumped.length > 0 && {
      parameters: names(header.lumped),
      values: numbers(header.lumped.map(({ value }) => value)),
      lumped: lumpedArray(data, hasDistributed ? stored() : data.rows),
    }),
  };
}

async function* copies(pieces: Pieces): AsyncGenerator<Buffer> {
  for await (const piece of pieces) yield Buffer.from(piece);
}

/** Both arrays with their names and the fit, as an uncompressed archive that `numpy.load` reads without pickles. */
export async function writeNpz(sink: ByteSink, data: Sensitivities): Promise<void> {
  const { ZipFile } = await import("yazl");
  const zip = new ZipFile();
  const archive = zip.outputStream as Readable;
  const fail = (error: Error): void => void archive.destroy(error);
  zip.on("error", fail);
  const store = new ScratchStore();
  try {
    for (const [name, pieces] of Object.entries(archiveMembers(data, store))) {
      // A fixed date keeps the bytes the same from run to run.
      const options = { compress: false, mtime: new Date(1980, 0, 1), forceDosTimestamp: true };
      zip.addReadStreamLazy(`${name}.npy`, options, (give) =>
        give(null, Readable.from(copies(pieces), { objectMode: false }).on("error", fail)),
      );
    }
    zip.end();
    for await (const chunk of archive) await sink.write(chunk);
  } finally {
    store.close();
  }
}
