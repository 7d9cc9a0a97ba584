import { checkLimit, type Place } from "@adj/base";
import { parseNumber } from "@adj/fortran";
import type { ByteSource } from "../../io/bytes.js";
import { MATRIX_KEYWORD, type Form, type IaformHeader } from "../iaform/layout.js";
import { SourceLines } from "../lumped/lines.js";
import { Records2007, type Record2007 } from "./records.js";

/** 2I2, G12.4 and I4. In form 1 each line starts with #. */
const START = /^(?:# {2}(1) [01]\r?\n# .{12}\r?\n# [ \d*]{4}| ([23]) [01]\r?\n.{12}\r?\n[ \d*]{4})\r?\n/;
const COUNT = /^ {0,5}\d{1,6}$/;
const OBSERVATION_LABEL = /^# SENSITIVITY MATRIX FOR OBSERVATION (.*)/;
const PARAMETER_LABEL = /^# PARAMETER (.*) SENSITIVITY MATRIX/;
/** I7,3X,A10,1X,A12,2G16.7, where an entry's first integer ends a column sooner. */
const HEADING = /^[ \d*]{6}[\d*] {3}(\S+) +(\S.*?) +(\S+) +\S+\s*$/;

export function formOfText2007(start: Uint8Array): number | undefined {
  const match = START.exec(new TextDecoder().decode(start.subarray(0, 64)));
  return match ? Number(match[1] ?? match[2]) : undefined;
}

export class TextRecords2007 extends Records2007 {
  private readonly lines: SourceLines;
  private form = 0;

  constructor(source: ByteSource) {
    super();
    this.lines = new SourceLines(source);
  }

  get place(): Place {
    return this.lines.place;
  }

  get endsInWord(): boolean {
    return this.lines.endsAbruptly;
  }

  async readHeader(): Promise<IaformHeader> {
    const [form, valuesFlag] = this.numbers(await this.headerLine("IAFORM and PVALUEOUT"));
    const [threshold] = this.numbers(await this.headerLine("THRESH"));
    this.form = form;
    // NPARDIS need not be the number of names. They end at NOBS, which is narrower than a name that is a number.
    await this.headerLine("NPARDIS");
    const parameters: string[] = [];
    let line: string;
    while (
      !COUNT.test((line = await this.headerLine("the names of the parameters, then NOBS"))) ||
      !parameters.length
    ) {
      checkLimit("parameters", parameters.push(line.trim()), this.place);
    }
    checkLimit("observations", Number(line), this.place);
    const observations: string[] = [];
    while (observations.length < Number(line)) {
      observations.push((await this.headerLine(`the names of ${Number(line)} observations`)).trim());
    }
    return { form: form as Form, withValues: valuesFlag === 1 && form !== 2, threshold, parameters, observations };
  }

  protected async read(): Promise<Record2007 | undefined> {
    if ((await this.lines.peek()) === undefined) return undefined;
    const line = await this.lines.take("a line");
    if (line.startsWith("#")) return this.remark(line);
    const heading = this.form === 3 ? HEADING.exec(line) : null;
    if (heading) {
      return { kind: "heading", parameter: heading[1], observation: heading[2], misfit: this.numbers(heading[3])[0] };
    }
    const numbers = this.numbers(line);
    return this.form === 2 && !line.includes(".") ? this.grid(numbers) : { kind: "numbers", numbers };
  }

  private async headerLine(item: string): Promise<string> {
    return (await this.lines.take(item)).replace(/^# |\r$/g, "");
  }

  private async remark(line: string): Promise<Record2007> {
    const observation = OBSERVATION_LABEL.exec(line)?.[1].trim();
    // The fields of 3I4 may touch.
    if (observation === undefined) return this.grid(this.numbers(line.slice(2).replace(/.{4}/g, "$& ")));
    const parameter = PARAMETER_LABEL.exec(await this.lines.take("# PARAMETER"))?.[1].trim();
    if (parameter === undefined) throw this.error("expected # PARAMETER and its name");
    return { kind: "label", observation, parameter };
  }

  private grid(numbers: number[]): Record2007 {
    if (numbers.length !== 3 || !numbers.every(Number.isInteger)) throw this.error("expected NCOL NROW NLAY");
    const [columns, rows, layers] = numbers;
    return { kind: "grid", grid: { layers, rows, columns } };
  }

  private numbers(text: string): number[] {
    const numbers = text.trim().split(/\s+/).map(parseNumber);
    if (numbers.every(Number.isFinite)) return numbers;
    if (text.includes(MATRIX_KEYWORD)) {
      throw this.error(
        `the 2007 program writes this ${MATRIX_KEYWORD} block for RCH, whose values are right only in IAFORM 2`,
      );
    }
    throw this.error(`expected numbers, but found ${JSON.stringify(text.trim().slice(0, 80))}`);
  }
}
