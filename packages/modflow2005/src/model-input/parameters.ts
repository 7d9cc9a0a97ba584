import type { Parameter } from "@adj/adjoint";
import { checkLimit, type Place, suggestion } from "@adj/base";
import type { Line, TextReader } from "@adj/fortran";
import { nameKey, Names, shortName } from "@adj/simulation";
import type { Note } from "./notes.js";

/** The first line of a parameter's definition. */
export interface Definition {
  parameter: Parameter;
  /** NCLU or NLST. */
  count: number;
  line: Line;
}

/** Every package's parameters, with the values that a PVAL or SEN file puts in place of their own. */
export class ParameterBook {
  readonly all: Parameter[] = [];
  private readonly names = new Names<Parameter>("parameter");
  private readonly values = new Map<string, number>();
  private readonly placesInPval = new Map<string, Place>();

  readPval(reader: TextReader): void {
    const count = reader.line("NP").integer("NP");
    checkLimit("parameters", count, reader.place);
    reader.checkRoom(count, "parameter values");
    for (let index = 1; index <= count; index++) {
      const list = reader.list(`the name and value of parameter ${index}`);
      const name = nameKey(list.word("PARNAM"));
      if (this.values.has(name)) throw list.error(`the parameter ${name} is given twice`);
      this.placesInPval.set(name, list.place);
      this.values.set(name, list.real(`the value of ${name}`));
    }
  }

  override(values: Map<string, number>): void {
    for (const [name, value] of values) this.values.set(nameKey(name), value);
  }

  /** Reads `count` definitions. `readBody` takes the lines that follow each first line. */
  define(reader: TextReader, count: number, types: string[], readBody: (definition: Definition) => void): void {
    checkLimit("parameters", this.all.length + count, reader.place);
    reader.checkRoom(count, "parameters");
    for (let index = 1; index <= count; index++) {
      const line = reader.line(`the definition of parameter ${index} (PARNAM PARTYP Parval and a count)`);
      const written = line.word("PARNAM");
      const name = shortName(written);
      const type = line.keyword();
      if (!types.includes(type)) {
        const hint = types.length > 1 && type ? suggestion(type, types) : "";
        throw line.error(
          `expected a parameter's name and the type ${types.join(", ")}, but found ${line.excerpt}.${hint}`,
        );
      }
      const value = line.real(`the value of parameter ${name}`);
      const parameter = { name, type, value: this.values.get(nameKey(name)) ?? value, parts: [] };
      const lines = line.integer(`the number of clusters or entries of parameter ${name}`);
      if (lines < 1) throw line.error(`parameter ${name} has ${lines} clusters or entries, but needs at least one`);
      this.names.define(written, parameter, line);
      this.all.push(parameter);
      readBody({ parameter, count: lines, line });
    }
  }

  noteUnusedValues(note: Note): void {
    for (const [name, place] of this.placesInPval) {
      if (!this.names.has(name)) note(place, `no package defines the parameter ${name}.${this.names.suggest(name)}`);
    }
  }
}

/** The parameters of one stress package. Each has one `Instance`, or several with names. */
export class StressParameters<Instance> {
  private readonly names: Names<{ parameter: Parameter; pick: (line: Line) => Instance }>;

  constructor(
    private readonly reader: TextReader,
    private readonly type: string,
  ) {
    this.names = new Names(`${type} parameter`);
  }

  define(book: ParameterBook, count: number, readInstance: (definition: Definition) => Instance): void {
    const { reader } = this;
    book.define(reader, count, [this.type], (definition) => {
      const { parameter, line } = definition;
      if (!line.accept("INSTANCES")) {
        const only = readInstance(definition);
        return this.names.define(parameter.name, { parameter, pick: () => only }, line);
      }
      const instanceCount = line.integer(`NUMINST of parameter ${parameter.name}`);
      if (instanceCount < 1) throw line.error(`NUMINST is ${instanceCount}, but must be at least 1`);
      const instances = new Names<Instance>(`instance of ${parameter.name}`);
      for (let index = 1; index <= instanceCount; index++) {
        const nameLine = reader.line(`the name of instance ${index} of parameter ${parameter.name}`);
        instances.define(nameLine.word("INSTNAM"), readInstance(definition), nameLine);
      }
      this.names.define(parameter.name, { parameter, pick: (use) => instances.take(use) }, line);
    });
  }

  /** Reads the lines that name the parameters in force. `when` says for what time, in a message. */
  activate(count: number, when: string): Instance[] {
    const active = new Map<Parameter, Instance>();
    for (let index = 0; index < count; index++) {
      const line = this.reader.line(`the name of a parameter ${when}`);
      const { parameter, pick } = this.names.take(line);
      if (active.has(parameter)) throw line.error(`the parameter ${parameter.name} is named twice ${when}`);
      active.set(parameter, pick(line));
    }
    return [...active.values()];
  }
}

/** The optional line `PARAMETER count`. */
export function readParameterCount(reader: TextReader): number {
  if (reader.peek()?.peek() !== "PARAMETER") return 0;
  const line = reader.line("PARAMETER");
  line.keyword();
  return Math.max(line.integer("the number of parameters", 0), 0);
}
