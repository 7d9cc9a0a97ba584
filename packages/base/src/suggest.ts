import { distance } from "fastest-levenshtein";

/** " Did you mean X?" for the nearest known name, or "" when none is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  let best: string | undefined;
  // Two changes turn a short name into any other.
  let bestDistance = Math.max(name.length > 4 ? 2 : 1, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    const [written, meant] = [name.toUpperCase(), candidate.toUpperCase()];
    const apart = Math.min(distance(written, meant), isSwapped(written, meant) ? 1 : Infinity);
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best === undefined ? "" : ` Did you mean ${best}?`;
}

/** True if the two differ only in the order of two neighbouring letters. */
function isSwapped(first: string, second: string): boolean {
  let at = 0;
  while (at < first.length && first[at] === second[at]) at++;
  return first.slice(0, at) + first.charAt(at + 1) + first.charAt(at) + first.slice(at + 2) === second;
}
