import { suggestion } from "@adj/base";
import type { Line } from "@adj/fortran";

/** MODFLOW keeps ten characters of a name. */
export const shortName = (name: string): string => name.slice(0, 10);
export const nameKey = (name: string): string => shortName(name).toUpperCase();

/** Things of one kind by name, in any letter case. */
export class Names<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly kind: string) {}

  has(name: string): boolean {
    return this.values.has(nameKey(name));
  }

  define(name: string, value: Value, line: Line): void {
    if (this.has(name)) {
      const reason = name.length > 10 ? " (only the first ten characters of a name count)" : "";
      throw line.error(`the ${this.kind} ${shortName(name)} is defined twice${reason}`);
    }
    this.values.set(nameKey(name), value);
  }

  /** Takes a name from a line, and looks it up. */
  take(line: Line): Value {
    const name = line.word(`the name of the ${this.kind}`);
    const value = this.values.get(nameKey(name));
    if (value !== undefined) return value;
    throw line.error(`there is no ${this.kind} named ${name.slice(0, 40)}.${this.suggest(name)}`);
  }

  suggest(name: string): string {
    return suggestion(nameKey(name), this.values.keys());
  }
}
