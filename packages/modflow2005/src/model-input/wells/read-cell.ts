import type { InputError } from "@adj/base";
import type { Fields } from "@adj/fortran";
import type { Context } from "../context.js";
import { checkedCell } from "../stresses/lists.js";

/** Takes a layer, unless it is given, a row and a column. */
export function readCell(fields: Fields, { dis }: Context, layer = fields.integer("the layer")): number {
  const error = (_entry: number, reason: string): InputError => fields.error(reason);
  return checkedCell(dis.shape, layer, fields.integer("the row"), fields.integer("the column"), { error }, 0);
}
