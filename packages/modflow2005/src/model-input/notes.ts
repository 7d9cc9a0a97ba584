import { describePlace, type Place, type Warn } from "@adj/base";

/** Warns about a place in a file. */
export type Note = (place: Place, message: string) => void;

/** Each message is given once a file, at its first line. */
export function notesTo(warn: Warn): Note {
  const given = new Set<string>();
  return (place, message) => {
    const key = `${place.file}\n${message}`;
    if (!given.has(key)) warn(`${describePlace(place)}: ${message}`);
    given.add(key);
  };
}
