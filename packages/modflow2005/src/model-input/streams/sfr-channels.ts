import type { RatedChannel, SectionChannel } from "@adj/flow";
import type { Fields, TextReader } from "@adj/fortran";

const SECTION_POINTS = 8;
const MOST_RATING_POINTS = 50;

function readRow(reader: TextReader, count: number, item: string): number[] {
  const values = new Float64Array(count);
  reader.list(item).fill(values, item);
  return [...values];
}

/** A bank, the channel and the other bank. */
export function readSection(reader: TextReader, segment: number): SectionChannel {
  const [stations, heights] = ["XCPT", "ZCPT"].map((name) => {
    const values = readRow(reader, SECTION_POINTS, `${name} of segment ${segment}`);
    if (Math.min(...values) < 0) throw reader.error(`${name} of segment ${segment} has a negative value`);
    return values;
  });
  if (stations.every((station) => station === stations[0]))
    throw reader.error(`the cross section of segment ${segment} has no width`);
  const parts = [2, 5, 7].map((end) => ({ end, isBank: end !== 5, roughnessFactor: 1 }));
  return { shape: "section", stations, heights, parts, sharesWalls: false };
}

/** MODFLOW puts values of its own in place of a first row of zeros. */
export function readRating(reader: TextReader, points: number, segment: number, opening: Fields): RatedChannel {
  if (points < 2 || points > MOST_RATING_POINTS)
    throw opening.error(`NSTRPTS of segment ${segment} is ${points}, but must be from 2 to ${MOST_RATING_POINTS}`);
  const read = (name: string, first: number, mustRise: boolean): number[] => {
    const values = readRow(reader, points, `${name} of segment ${segment}`);
    if (values[0] <= 0) values[0] = first;
    if (values.some((value, n) => value <= (mustRise && n > 0 ? values[n - 1] : 0)))
      throw reader.error(
        `${name} of segment ${segment} must ${mustRise ? "rise from each value to the next" : "be above 0"}`,
      );
    return values;
  };
  return {
    shape: "rated",
    flows: read("FLOWTAB", 0.1, true),
    depths: read("DPTHTAB", 0.01, true),
    widths: read("WDTHTAB", 1, false),
  };
}
