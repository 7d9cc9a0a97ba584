import type { Period, TimeStep } from "@adj/flow";
import { type Line, parseNumber } from "@adj/fortran";
import { BlockFile } from "../blocks/block-file.js";
import type { Block } from "../blocks/block.js";
import { readChoice, readKeyword, remainingWords } from "../blocks/fields.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";

type Action = `${"SAVE" | "PRINT"} ${"HEAD" | "BUDGET"}`;
type StepTest = (number: number, count: number) => boolean;
type Requests = Partial<Record<Action, StepTest[]>>;

/** A model's OC file. */
export class OutputControl {
  readonly files: Partial<Record<"HEAD" | "BUDGET" | "BUDGETCSV", FileName>> = {};
  private readonly requests: Requests[] = [];

  constructor(
    name: FileName | undefined,
    files: InputFiles,
    private readonly periods: readonly Pick<Period, "steps">[],
  ) {
    const format = {
      options: { HEAD: "ignored", BUDGET: "ignored", BUDGETCSV: "ignored" },
      blocks: ["PERIOD"],
    } as const;
    const file = name && new BlockFile(name, format, files);
    // HEAD may stand on two lines, so the options are read here.
    for (const line of file?.optionalBlock("OPTIONS")?.lines() ?? []) {
      const keyword = readKeyword(line, "option", format.options);
      const word = readChoice(line, `the word after ${keyword}`, ["FILEOUT", "PRINT_FORMAT"]);
      if (word === "FILEOUT") this.files[keyword] = files.name(line);
    }
    const blocks = file?.periods();
    for (let period = 0; period < periods.length; period++) {
      const block = blocks?.get(period);
      this.requests.push(block ? readRequests(block) : (this.requests.at(-1) ?? {}));
    }
  }

  /** The budget is printed at the end of every period, whatever the file says. */
  asks(action: Action, { period, indexInPeriod }: TimeStep): boolean {
    const { steps } = this.periods[period];
    if (action === "PRINT BUDGET" && indexInPeriod + 1 === steps) return true;
    return this.requests[period][action]?.some((test) => test(indexInPeriod + 1, steps)) ?? false;
  }
}

function readRequests(block: Block): Requests {
  const requests: Requests = {};
  for (const line of block.lines()) {
    const verb = readChoice(line, "an output request", ["SAVE", "PRINT"]);
    const subject = readChoice(line, `the word after ${verb}`, ["HEAD", "BUDGET"]);
    (requests[`${verb} ${subject}`] ??= []).push(readSteps(line));
  }
  return requests;
}

function readSteps(line: Line): StepTest {
  switch (readChoice(line, "the time steps", ["ALL", "FIRST", "LAST", "FREQUENCY", "STEPS"])) {
    case "ALL":
      return () => true;
    case "FIRST":
      return (number) => number === 1;
    case "LAST":
      return (number, count) => number === count;
    case "FREQUENCY": {
      const frequency = line.integer("FREQUENCY");
      return (number) => frequency > 0 && number % frequency === 0;
    }
    case "STEPS": {
      const numbers = new Set(remainingWords(line).map(parseNumber));
      return (number) => numbers.has(number);
    }
  }
}
