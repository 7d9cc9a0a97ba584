import { sequence } from "@adj/base";
import type { Model, NodeInputs } from "./model.js";
import type { InputName } from "./stress-tables.js";
import type { Conditions, InputPartials, Term } from "./terms/term.js";

/** For each node, the table and the entry that give an input its value, or -1 where the model's own array does. */
interface Origins {
  tables: Int32Array;
  entries: Int32Array;
}

const unchangedName = (input: string): string => `unchanged ${input}`;

/** The name under which a law finds a node input as it is before any property table changes it. */
export function unchanged({ inputs }: Model, input: keyof NodeInputs): keyof NodeInputs {
  return unchangedName(input) in inputs ? (unchangedName(input) as keyof NodeInputs) : input;
}

/** The node inputs of a step, as property tables change them. */
export class Properties {
  /** With the changed inputs in place of its own. */
  readonly model: Model;
  private readonly origins = new Map<string, Origins>();

  constructor(
    base: Model,
    readonly tables: readonly number[],
  ) {
    const inputs: Record<string, Float64Array | undefined> = { ...base.inputs };
    for (const index of tables) {
      const table = base.tables[index];
      if (table.kind !== "property") continue;
      for (const [input, values] of Object.entries(table.inputs)) {
        if (!this.origins.has(input)) {
          const { count } = base.nodes;
          this.origins.set(input, { tables: new Int32Array(count).fill(-1), entries: sequence(count) });
          inputs[unchangedName(input)] = inputs[input];
          inputs[input] = inputs[input]!.slice();
        }
        const origins = this.origins.get(input)!;
        table.nodes.forEach((node, entry) => {
          if (node >= 0)
            [inputs[input]![node], origins.tables[node], origins.entries[node]] = [values[entry], index, entry];
        });
      }
    }
    this.model = this.origins.size ? { ...base, inputs: { ...base.inputs, ...inputs } } : base;
  }

  /** A term's derivatives to a node input belong, node by node, to the array or the table that gives the value. */
  partials(term: Term, name: InputName, conditions: Conditions): InputPartials[] {
    const isProperty = name.table === undefined || this.tables.includes(name.table);
    const origins = isProperty ? this.origins.get(name.input) : undefined;
    if (!origins) return term.partials(name, conditions);
    const owner = name.table ?? -1;
    const ofUnchanged =
      owner < 0 && term.stencil ? term.partials({ input: unchangedName(name.input) }, conditions) : [];
    const ofChanged = term.partials({ input: name.input }, conditions).map(({ values, flows, entries }) => {
      const nodeAt = (n: number): number => (entries ? entries[n] : n);
      const isOwn = (n: number): boolean => origins.tables[nodeAt(n)] === owner;
      return {
        values: values.map((value, n) => (isOwn(n) ? value : 0)),
        flows,
        entries: Int32Array.from(values, (_, n) => (isOwn(n) ? origins.entries[nodeAt(n)] : 0)),
      };
    });
    return [...ofChanged, ...ofUnchanged];
  }
}
