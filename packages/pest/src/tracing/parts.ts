import type { ParameterPart } from "@adj/adjoint";
import type { InputName } from "@adj/flow";
import type { Traced } from "../files/traced.js";

/** Says that an entry of an input changes by `slope` for each unit of a number. */
export type AddSlope = (entry: number, slope: number, number: Traced) => void;

interface Reached {
  name: InputName;
  byParameter: Map<number, { entries: number[]; multipliers: number[] }>;
}

const keyOf = ({ table, input }: InputName): string => `${table} ${input}`;

/** Gathers each parameter's sparse map onto the inputs. */
export class PartsBuilder {
  private readonly inputs = new Map<string, Reached>();

  adderTo({ table, input }: InputName): AddSlope {
    const name = table === undefined ? { input } : { table, input };
    const reached: Reached = this.inputs.get(keyOf(name)) ?? { name, byParameter: new Map() };
    this.inputs.set(keyOf(name), reached);
    const { byParameter } = reached;
    return (entry, slope, { parameters, slopes }) =>
      parameters.forEach((parameter, n) => {
        if (slope * slopes[n] === 0) return;
        if (!byParameter.has(parameter)) byParameter.set(parameter, { entries: [], multipliers: [] });
        const { entries, multipliers } = byParameter.get(parameter)!;
        entries.push(entry);
        multipliers.push(slope * slopes[n]);
      });
  }

  /** True if some parameter acts on one of a part's entries that counts. */
  reaches(part: ParameterPart, counts: (position: number) => boolean): boolean {
    const wanted = new Set(part.entries.filter((_, n) => counts(n)));
    const lists = [...(this.inputs.get(keyOf(part))?.byParameter.values() ?? [])];
    return lists.some(({ entries }) => entries.some((entry) => wanted.has(entry)));
  }

  /** For each parameter. They have no cells, being lumped alone. */
  finish(parameterCount: number): ParameterPart[][] {
    const parts = Array.from({ length: parameterCount }, (): ParameterPart[] => []);
    const noCells = new Map<number, Int32Array>();
    for (const { name, byParameter } of this.inputs.values()) {
      for (const [parameter, { entries, multipliers }] of byParameter) {
        if (!noCells.has(entries.length)) noCells.set(entries.length, new Int32Array(entries.length));
        parts[parameter].push({
          ...name,
          entries: Int32Array.from(entries),
          multipliers: Float64Array.from(multipliers),
          cells: noCells.get(entries.length)!,
          only: "lumped",
        });
      }
    }
    this.inputs.clear();
    return parts;
  }
}
