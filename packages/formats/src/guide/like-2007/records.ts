import { InputError, type Place } from "@adj/base";
import type { GridShape } from "@adj/simulation";
import type { IaformHeader } from "../iaform/layout.js";

/** What a line or a binary record holds, after the header. */
export type Record2007 =
  | { kind: "grid"; grid: GridShape }
  /** The two lines that start a pair in form 1's text. */
  | { kind: "label"; parameter: string; observation: string }
  | { kind: "heading"; parameter: string; observation: string; misfit: number }
  /** In form 3 they start with the column, the row and the layer. */
  | { kind: "numbers"; numbers: ArrayLike<number> };

/** An IAFORM file of the 2007 program, text or binary, with a look at the next record. */
export abstract class Records2007 {
  private ahead?: { record: Record2007 | undefined };

  abstract readonly place: Place;
  abstract readHeader(): Promise<IaformHeader>;
  protected abstract read(): Promise<Record2007 | undefined>;

  async peek(): Promise<Record2007 | undefined> {
    return (this.ahead ??= { record: await this.read() }).record;
  }

  /** Takes the next record if it is of this kind. */
  async accept<Kind extends Record2007["kind"]>(kind: Kind): Promise<Extract<Record2007, { kind: Kind }> | undefined> {
    const record = await this.peek();
    if (record?.kind !== kind) return undefined;
    this.ahead = undefined;
    return record as Extract<Record2007, { kind: Kind }>;
  }

  async atEnd(): Promise<boolean> {
    return (await this.peek()) === undefined;
  }

  error(reason: string): InputError {
    return new InputError(reason, this.place);
  }
}
