import { BlockWriter } from "../io/block-writer.js";
import type { ByteSink } from "../io/bytes.js";
import type { Sensitivities } from "../sensitivities.js";
import { CellPolygons } from "./cell-polygons.js";
import { referenceSystemOf, type MapOptions, type ReferenceSystem } from "./reference-system.js";

const FORMAT = { name: "a GeoJSON file", holds: () => true };
/** Without a name, readers would take the coordinates for degrees. */
const UNKNOWN = 'LOCAL_CS["Coordinates of the model"]';

const nameOf = (system: ReferenceSystem): string =>
  system.form === "code" ? `urn:ogc:def:crs:${system.authority}::${system.code}` : system.text;

/** GeoJSON as of 2008, which can name a reference system. */
export async function writeGeoJson(sink: ByteSink, data: Sensitivities, options: MapOptions): Promise<void> {
  const polygons = new CellPolygons(data.header, FORMAT.name);
  const system = referenceSystemOf(polygons.maps.grid, options, FORMAT);
  const crs = { type: "name", properties: { name: system ? nameOf(system) : UNKNOWN } };
  const keys = polygons.attributes.map(({ name }) => JSON.stringify(name));
  // Readers take an attribute's type from its values, so a real has to look like one.
  const textOf = (value: unknown, n: number): string =>
    polygons.attributes[n].type === "real" ? JSON.stringify(value).replace(/^-?\d+$/, "$&.0") : JSON.stringify(value);

  const out = new BlockWriter(sink);
  await out.text(`{"type":"FeatureCollection","crs":${JSON.stringify(crs)},"features":[`);
  let separator = "\n";
  for await (const { ring, values } of polygons.read(data.rows)) {
    const points = Array.from({ length: ring.length / 2 }, (_, n) => ring.slice(2 * n, 2 * n + 2));
    const geometry = JSON.stringify({ type: "Polygon", coordinates: [points] });
    const properties = values.map((value, n) => `${keys[n]}:${textOf(value, n)}`).join();
    await out.text(`${separator}{"type":"Feature","properties":{${properties}},"geometry":${geometry}}`);
    separator = ",\n";
  }
  await out.text("\n]}\n");
  await out.end();
}
