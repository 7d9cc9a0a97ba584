import { InputError } from "@adj/base";
import { cellCount, edgesOf, toWorld } from "@adj/simulation";
import { cellMaps } from "../cell-maps.js";
import { drawnCells } from "../exchange/drawn-cells.js";
import { gridValues } from "../exchange/grid-values.js";
import { BlockWriter } from "../io/block-writer.js";
import type { ByteSink } from "../io/bytes.js";
import type { Sensitivities, SensitivityGrid } from "../sensitivities.js";
import { mapNames } from "./cell-polygons.js";
import { referenceSystemOf, type MapOptions, type ReferenceSystem } from "./reference-system.js";
import { tiffHead, type TiffTags } from "./tiff.js";

const FORMAT = {
  name: "a GeoTIFF file",
  holds: (system: ReferenceSystem) => system.form === "code" && system.authority === "EPSG" && system.code < 32767,
};
const MOST = { bands: 2 ** 16 - 1, bytes: 2 ** 32 - 1 };
/** The share of a cell by which an edge may miss its pixel's. */
const EVEN = 1e-4;
const TAG = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  planes: 284,
  extraSamples: 338,
  sampleFormat: 339,
  transformation: 34264,
  geoKeys: 34735,
  gdalMetadata: 42112,
  gdalNoData: 42113,
};
const [UNCOMPRESSED, BLACK_IS_ZERO, SEPARATE_PLANES, FLOATING_POINT] = [1, 1, 2, 3];
/** Each is a key's number, 0, 1 and its value. */
const KEYS = { projected: [1024, 0, 1, 1], pixelIsArea: [1025, 0, 1, 1], code: [3072, 0, 1] };

/** A band for each observation, parameter and layer. Each is written as it comes, where libraries want all at once. */
export async function writeGeoTiff(sink: ByteSink, data: Sensitivities, options: MapOptions): Promise<void> {
  const maps = cellMaps(data.header, FORMAT.name);
  const { grid } = maps;
  const placement = { [TAG.transformation]: transformationOf(grid), [TAG.geoKeys]: geoKeysOf(grid, options) };
  const names = mapNames(data.header).flatMap((name) =>
    Array.from({ length: grid.layers }, (_, layer) => `${name}, layer ${layer + 1}`),
  );
  const headAt = (start: number): Buffer => tiffHead({ ...imageTags(grid, names, start), ...placement });
  const start = names.length > 0 && names.length <= MOST.bands ? headAt(0).length : Infinity;
  if (start + 4 * grid.rows * grid.columns * names.length > MOST.bytes) {
    throw new InputError(
      `${FORMAT.name} holds 1 to ${MOST.bands} bands and 4 GB, but not ${names.length} bands of this grid: run with --only, or a shorter --wrt`,
    );
  }
  const out = new BlockWriter(sink);
  await out.copy(headAt(start));
  const { cells } = drawnCells(maps);
  const pixels = new Float32Array(cellCount(grid)).fill(NaN);
  for await (const { values } of gridValues(data.rows, maps.cells, new Float32Array(pixels.length))) {
    for (const cell of cells) pixels[cell] = values[cell];
    await out.copy(pixels);
  }
  await out.end();
}

/** @param start Where the pixels begin. */
function imageTags({ rows, columns }: SensitivityGrid, names: string[], start: number): TiffTags {
  const forEachBand = (value: number): Uint16Array => new Uint16Array(names.length).fill(value);
  // GDAL takes the escapes out of a description twice.
  const escaped = (name: string): string =>
    name.replace(/\p{Cc}/gu, " ").replace(/[&<>]/g, (sign) => `&amp;#${sign.charCodeAt(0)};`);
  const items = names.map(
    (name, n) => `<Item name="DESCRIPTION" sample="${n}" role="description">${escaped(name)}</Item>`,
  );
  return {
    [TAG.width]: Uint32Array.of(columns),
    [TAG.height]: Uint32Array.of(rows),
    [TAG.bitsPerSample]: forEachBand(32),
    [TAG.compression]: Uint16Array.of(UNCOMPRESSED),
    [TAG.photometric]: Uint16Array.of(BLACK_IS_ZERO),
    [TAG.stripOffsets]: Uint32Array.from(names, (_, band) => start + 4 * rows * columns * band),
    [TAG.samplesPerPixel]: Uint16Array.of(names.length),
    [TAG.rowsPerStrip]: Uint32Array.of(rows),
    [TAG.stripBytes]: Uint32Array.from(names, () => 4 * rows * columns),
    [TAG.planes]: Uint16Array.of(SEPARATE_PLANES),
    ...(names.length > 1 && { [TAG.extraSamples]: forEachBand(0).subarray(1) }),
    [TAG.sampleFormat]: forEachBand(FLOATING_POINT),
    [TAG.gdalMetadata]: `<GDALMetadata>${items.join("\n")}</GDALMetadata>`,
    [TAG.gdalNoData]: "nan",
  };
}

function geoKeysOf(grid: SensitivityGrid, options: MapOptions): Uint16Array {
  const system = referenceSystemOf(grid, options, FORMAT);
  const keys =
    system?.form === "code" ? [KEYS.projected, KEYS.pixelIsArea, [...KEYS.code, system.code]] : [KEYS.pixelIsArea];
  return Uint16Array.of(1, 1, 0, keys.length, ...keys.flat());
}

/** The 4 × 4 matrix from a pixel's column and row to the world. */
function transformationOf(grid: SensitivityGrid): Float64Array {
  const { columnWidths, rowWidths, kind, rows, origin } = grid;
  if (!kind && !(columnWidths && rowWidths))
    throw new InputError(`${FORMAT.name} needs the cells' sizes, which the source does not hold: give --model`);
  const [across, down] = [columnWidths, rowWidths].map((widths) => widths && evenWidth(widths));
  if (!across || !down)
    throw new InputError(`${FORMAT.name} is for one model with evenly spaced rows and columns: use --to fgb`);
  const [x, y] = toWorld(grid, Float64Array.of(0, rows * down));
  const steps = toWorld({ origin: origin && { ...origin, x: 0, y: 0 } }, Float64Array.of(across, 0, 0, -down));
  return Float64Array.of(steps[0], steps[2], 0, x, steps[1], steps[3], 0, y, 0, 0, 0, 0, 0, 0, 0, 1);
}

function evenWidth(widths: Float64Array): number | undefined {
  const edges = edgesOf(widths);
  const width = edges[widths.length] / widths.length;
  return edges.every((edge, n) => Math.abs(edge - n * width) <= EVEN * width) ? width : undefined;
}
