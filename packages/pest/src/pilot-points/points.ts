import { InputError } from "@adj/base";
import type { Traced } from "../files/traced.js";
import type { TaggedText } from "../files/written-files.js";

export interface PointFile {
  path: string;
  points: (Traced & { name: string })[];
}

/** Lines of `name x y zone value`. */
export function readPoints(source: TaggedText): PointFile {
  const { path } = source;
  const names = new Set<string>();
  const points = source.text.split("\n").flatMap((line, index) => {
    const place = { file: path, line: index + 1 };
    const [name, ...words] = line.replace(/(^|\s)#.*/, "").match(/"[^"]*"|'[^']*'|[^\s,]+/g) ?? [];
    if (name === undefined) return [];
    if (words.length < 4) throw new InputError(`expected the easting, northing, zone and value of ${name}`, place);
    for (const word of words.slice(0, 3)) source.number(source.plain(word, place), place);
    if (names.size === names.add(name.toLowerCase()).size)
      throw new InputError(`the point ${name} is listed twice`, place);
    return [{ ...source.number(words[3], place), name: source.plain(name, place).replace(/^["']|["']$/g, "") }];
  });
  return { path, points };
}
