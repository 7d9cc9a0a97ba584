import { InputError, type Place } from "@adj/base";
import type { Block } from "./block.js";
import { type Field, type FieldValue, readField, readKeyword } from "./fields.js";

export type KeywordFormat = Readonly<Record<string, Field>>;

type Values<Format> = { readonly [Keyword in keyof Format]?: FieldValue<Format[Keyword]> };

/** The values of a block of keywords, by keyword, and where each stands. */
export type Keywords<Format> = Values<Format> & {
  /** An error at the keyword's line or, if it is absent, at its block. */
  error(keyword: keyof Format, reason: string): InputError;
  /** The value of a keyword that must be there. */
  required<Keyword extends keyof Format>(keyword: Keyword): FieldValue<Format[Keyword]>;
};

/** Reads a block such as OPTIONS, with a keyword at the start of each line. `name` and `file` serve if it is absent. */
export function readKeywords<const Format extends KeywordFormat>(
  block: Block | undefined,
  format: Format,
  name: string,
  file: string,
): Keywords<Format> {
  const values: Record<string, unknown> = {};
  const places = new Map<unknown, Place>();
  if (block) {
    for (const line of block.lines()) {
      const keyword = readKeyword(line, name === "OPTIONS" ? "option" : `keyword of the ${name} block`, format);
      const value = readField(line, keyword, format[keyword], block.files);
      const earlier = values[keyword];
      values[keyword] = Array.isArray(earlier) ? earlier.concat(value) : value;
      places.set(keyword, line.place);
    }
  }
  const error = (keyword: unknown, reason: string): InputError =>
    new InputError(reason, places.get(keyword) ?? block?.place ?? { file });
  const required = (keyword: string): unknown => {
    if (keyword in values) return values[keyword];
    throw error(keyword, `${keyword} is missing from the ${name} block`);
  };
  return { ...values, error, required } as Keywords<Format>;
}
