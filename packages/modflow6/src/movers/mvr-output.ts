import { movedRates, Real } from "@adj/flow";
import type { BudgetRecord, FeaturePorts, PackageOutput, SolvedStep } from "../package/flow-package.js";
import { movesByProvider, type Member, type Move, type MoverFile } from "./mvr-file.js";

/** @param files All the simulation's, since one file's moves take from what another's have left. */
export function moverOutput(
  file: MoverFile,
  files: MoverFile[],
  offerPort: (provider: Member) => number,
): PackageOutput {
  const solvedMoves = ({ step, state }: SolvedStep): (Move & { rate: number })[] => {
    const rates = new Map<Move, number>();
    for (const moves of movesByProvider(files, step.period)) {
      const offered = Real.of(state.heads[offerPort(moves[0].provider)]);
      const rules = moves.map(({ rule, amount }) => ({ rule, amount: Real.of(amount) }));
      movedRates(offered, rules).forEach(({ value }, n) => rates.set(moves[n], value));
    }
    return file.movesIn(step.period).map((move) => ({ ...move, rate: rates.get(move)! }));
  };
  const { BUDGET, BUDGETCSV, MODELNAMES } = file.options;
  return {
    savesFlows: false,
    budget: () => [],
    ownBudget: {
      file: BUDGET,
      csvFile: BUDGETCSV,
      records(solved): BudgetRecord[] {
        const all = solvedMoves(solved);
        return file.packages.flatMap((from) =>
          file.packages.map((to): BudgetRecord => {
            const moves = all.filter(({ provider, receiver }) => provider.of === from && receiver.of === to);
            const { members } = from.package.mover as FeaturePorts;
            return {
              text: "MOVER-FLOW",
              names: [from.model.name, from.entry.name, to.model.name, to.entry.name],
              ids: moves.map(({ provider: { index } }) => (members?.[index] ?? index) + 1),
              otherIds: moves.map(({ receiver }) => receiver.index + 1),
              flows: moves.map(({ rate }) => -rate),
            };
          }),
        );
      },
      summary(solved): BudgetRecord[] {
        const all = solvedMoves(solved);
        return file.packages.map((of) => ({
          text: MODELNAMES ? `${of.model.name}/${of.entry.name}` : of.entry.name,
          ids: [],
          flows: all.flatMap(({ provider, receiver, rate }) => [
            provider.of === of ? rate : 0,
            receiver.of === of ? -rate : 0,
          ]),
        }));
      },
    },
  };
}
