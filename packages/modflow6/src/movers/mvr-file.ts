import { append, suggestion } from "@adj/base";
import { MoveRule, type Model } from "@adj/flow";
import type { Line } from "@adj/fortran";
import { BlockFile } from "../blocks/block-file.js";
import type { Block } from "../blocks/block.js";
import { readKeyword } from "../blocks/fields.js";
import type { ReadPackage, SimulationContext } from "../package/context.js";
import { readIndex } from "../package/package-input.js";

const FORMAT = {
  options: {
    PRINT_INPUT: "ignored",
    PRINT_FLOWS: "ignored",
    MODELNAMES: "flag",
    BUDGET: "output-file",
    BUDGETCSV: "output-file",
  },
  dimensions: { MAXMVR: "count", MAXPACKAGES: "count" },
  blocks: ["PACKAGES", "PERIOD"],
} as const;

const RULES = { FACTOR: MoveRule.Share, EXCESS: MoveRule.Excess, THRESHOLD: MoveRule.Threshold, UPTO: MoveRule.UpTo };

export interface MoverSource extends Pick<ReadPackage, "model" | "entry"> {
  /** It belongs to an exchange, so its lines name their models. */
  joinsModels: boolean;
}

export type MoverContext = SimulationContext & { model: Model; packages: readonly ReadPackage[] };

/** A member of a package, from 0. */
export interface Member {
  of: ReadPackage;
  index: number;
}

export interface Move {
  provider: Member;
  receiver: Member;
  rule: number;
  amount: number;
}

/** One MVR file. */
export class MoverFile {
  readonly options: BlockFile<typeof FORMAT>["options"];
  /** As the PACKAGES block lists them. */
  readonly packages: ReadPackage[] = [];
  private readonly periods: [number, Block][];
  private readonly mostMoves: number;
  private last?: { block: Block | undefined; moves: Move[] };

  constructor(
    readonly source: MoverSource,
    private readonly context: MoverContext,
  ) {
    const file = new BlockFile(source.entry, FORMAT, context.files);
    this.options = file.options;
    if (!source.joinsModels && file.options.MODELNAMES)
      throw file.options.error("MODELNAMES", "MODELNAMES is for the mover of an exchange");
    this.mostMoves = file.dimensions.required("MAXMVR");
    for (const line of file.block("PACKAGES").lines()) this.packages.push(this.readPackage(line, context.packages));
    this.periods = [...file.periods()].filter(([period]) => period < context.periodCount);
  }

  /** The periods that have a block. */
  get changes(): number[] {
    return this.periods.map(([period]) => period);
  }

  /** Those in force. It is the same array for as long as one block is asked for. */
  movesIn(period: number): Move[] {
    const block = this.periods.findLast(([first]) => first <= period)?.[1];
    if (this.last && this.last.block === block) return this.last.moves;
    const moves = Array.from(block?.lines() ?? [], (line) => this.readMove(line));
    if (moves.length > this.mostMoves)
      throw block!.error(`the block has ${moves.length} movers, but MAXMVR is ${this.mostMoves}`);
    this.last = { block, moves };
    return moves;
  }

  private readMove(line: Line): Move {
    const [provider, receiver] = [this.readMember(line, "provider"), this.readMember(line, "receiver")];
    if (provider.of === receiver.of && provider.index === receiver.index)
      throw line.error("the provider and the receiver are the same");
    const rule = RULES[readKeyword(line, "type of mover", RULES)];
    return { provider, receiver, rule, amount: line.real("the mover's value") };
  }

  private readMember(line: Line, role: "provider" | "receiver"): Member {
    const of = this.readPackage(line, this.packages);
    const ports = of.package.mover!;
    const item = `the ${role}'s number in ${of.entry.name}`;
    if ("feature" in ports) {
      const { count } = this.context.model.features![ports.feature];
      return { of, index: readIndex(line, item, role === "provider" ? (ports.providers ?? count) : count) };
    }
    if (role === "receiver")
      throw line.error(`${of.entry.name} is a ${of.entry.type} package, which cannot receive water`);
    return { of, index: readIndex(line, item, 2 ** 31 - 1) };
  }

  private readPackage(line: Line, among: readonly ReadPackage[]): ReadPackage {
    const modelName = this.source.joinsModels ? line.word("the model's name").toUpperCase() : this.source.model.name;
    const name = line.word("the package's name").toUpperCase();
    const ofModel = among.filter(({ model }) => model.name === modelName);
    const found = ofModel.find(({ entry }) => entry.name === name);
    if (!found) {
      const fault = among === this.packages ? "is not in the PACKAGES block" : "does not exist";
      const hint = suggestion(
        name,
        ofModel.map(({ entry }) => entry.name),
      );
      throw line.error(`package ${name} of model ${modelName} ${fault}.${hint}`);
    }
    if (!found.package.mover) throw line.error(`package ${name} of model ${modelName} lacks the option MOVER`);
    return found;
  }
}

/** The moves of some files in a period, provider by provider, each provider's in the order of the files and their lines. */
export function movesByProvider(files: MoverFile[], period: number): Move[][] {
  const byPackage = new Map<ReadPackage, Map<number, Move[]>>();
  for (const move of files.flatMap((file) => file.movesIn(period))) {
    const { of, index } = move.provider;
    if (!byPackage.has(of)) byPackage.set(of, new Map());
    append(byPackage.get(of)!, index, move);
  }
  return [...byPackage.values()].flatMap((providers) => [...providers.values()]);
}
