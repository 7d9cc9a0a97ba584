import { checkLimit, type Place } from "@adj/base";
import type { TextReader } from "@adj/fortran";

export interface SenParameter {
  name: string;
  value: number;
  marked: boolean;
  at: Place;
}

/** Reads MODFLOW-2000's SEN file. Its LN concerns the regression, and is passed over. */
export function readSenFile(reader: TextReader): SenParameter[] {
  const first = reader.line("NPLIST ISENALL");
  const [count, all] = [first.integer("NPLIST"), first.integer("ISENALL")];
  checkLimit("parameters", count, first.place);
  reader.checkRoom(count, "parameters");
  reader.line("IPRINTS").integer("IPRINTS");
  return Array.from({ length: count }, (_, index) => {
    const input = reader.list(`parameter ${index + 1} of ${count} (PARNAM ISENS LN B)`);
    const [at, name, mark] = [input.place, input.word("PARNAM"), input.integer("ISENS")];
    input.integer("LN");
    return { name, value: input.real("B"), marked: (all || mark) > 0, at };
  });
}
