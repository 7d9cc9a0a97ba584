// The library's own `serialize` holds the whole file in memory, so its parts are used one by one.
import { InputError } from "@adj/base";
import { Builder } from "flatbuffers";
import { magicbytes } from "flatgeobuf/lib/mjs/constants.js";
import { ColumnType } from "flatgeobuf/lib/mjs/flat-geobuf/column-type.js";
import { Column } from "flatgeobuf/lib/mjs/flat-geobuf/column.js";
import { Crs } from "flatgeobuf/lib/mjs/flat-geobuf/crs.js";
import { GeometryType } from "flatgeobuf/lib/mjs/flat-geobuf/geometry-type.js";
import { Header } from "flatgeobuf/lib/mjs/flat-geobuf/header.js";
import { buildFeature } from "flatgeobuf/lib/mjs/generic/feature.js";
import type { IParsedGeometry } from "flatgeobuf/lib/mjs/generic/geometry.js";
import type { HeaderMeta } from "flatgeobuf/lib/mjs/header-meta.js";
import { BlockWriter } from "../io/block-writer.js";
import type { ByteSink } from "../io/bytes.js";
import type { Sensitivities } from "../sensitivities.js";
import { CellPolygons } from "./cell-polygons.js";
import { referenceSystemOf, type MapOptions, type ReferenceSystem } from "./reference-system.js";

const FORMAT = { name: "a FlatGeobuf file", holds: ({ form }: ReferenceSystem) => form !== "proj" };
const TYPES = { text: ColumnType.String, integer: ColumnType.Int, real: ColumnType.Double };
const MOST_ATTRIBUTES = 2 ** 16 - 1;

export async function writeFlatGeobuf(sink: ByteSink, data: Sensitivities, options: MapOptions): Promise<void> {
  const polygons = new CellPolygons(data.header, FORMAT.name);
  const columns = polygons.attributes.map(({ name, type }) => ({ name, type: TYPES[type] }));
  if (columns.length > MOST_ATTRIBUTES) {
    throw new InputError(
      `${FORMAT.name} holds ${MOST_ATTRIBUTES} attributes, but not ${columns.length}: run with --only, or a shorter --wrt`,
    );
  }
  const out = new BlockWriter(sink);
  await out.copy(magicbytes);
  await out.copy(headerOf(polygons, referenceSystemOf(polygons.maps.grid, options, FORMAT)));
  const properties = Object.fromEntries<string | number | null>(columns.map(({ name }) => [name, null]));
  for await (const { ring, values } of polygons.read(data.rows)) {
    values.forEach((value, n) => (properties[columns[n].name] = value));
    const geometry = { xy: ring, type: GeometryType.Polygon } as IParsedGeometry;
    await out.copy(buildFeature(geometry, properties, { columns } as HeaderMeta));
  }
  await out.end();
}

function headerOf(polygons: CellPolygons, system?: ReferenceSystem): Uint8Array {
  const builder = new Builder();
  const columns = Header.createColumnsVector(
    builder,
    polygons.attributes.map(({ name, type }) => {
      const text = builder.createString(name);
      Column.startColumn(builder);
      Column.addName(builder, text);
      Column.addType(builder, TYPES[type]);
      return Column.endColumn(builder);
    }),
  );
  const name = builder.createString("sensitivities");
  const envelope = Header.createEnvelopeVector(builder, polygons.extent());
  const crs =
    system &&
    (system.form === "code"
      ? Crs.createCrs(builder, builder.createString(system.authority), system.code, 0, 0, 0, 0)
      : Crs.createCrs(builder, 0, 0, 0, 0, builder.createString(system.text), 0));
  Header.startHeader(builder);
  Header.addName(builder, name);
  Header.addEnvelope(builder, envelope);
  Header.addGeometryType(builder, GeometryType.Polygon);
  Header.addColumns(builder, columns);
  Header.addFeaturesCount(builder, BigInt(polygons.cells.length));
  // No spatial index, which would take the cells out of their order.
  Header.addIndexNodeSize(builder, 0);
  if (crs) Header.addCrs(builder, crs);
  builder.finishSizePrefixed(Header.endHeader(builder));
  return builder.asUint8Array();
}
