import { Law } from "../law/law.js";
import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import type { Model } from "../model.js";
import type { Conditions, Link } from "../terms/term.js";
import { MoveRule, type MoverTable } from "./table.js";

type Group = "exchange" | "moved" | "taken";

/** Hands water from providers to receivers. It leaves the aquifer's side of every provider as it is. */
export class Mover extends Law<Group> {
  constructor(
    model: Model,
    private readonly table: MoverTable,
    index: number,
  ) {
    super(model, index, table.offers.length, {
      exchange: { into: 0 },
      moved: { into: table.receivers },
      taken: { into: table.takings },
    });
  }

  links(link: Link): void {
    const { offers, takings, firstMove, receivers, listed } = this.table;
    offers.forEach((offer, provider) => {
      link(takings[provider], offer);
      for (let move = firstMove[provider]; move < firstMove[provider + 1]; move++) link(receivers[move], offer);
    });
    for (const { table, entries, offers } of listed) {
      const { nodes } = this.model.tables[table];
      entries.forEach((entry, n) => link(offers[n], nodes[entry]));
    }
  }

  /** Its only unknowns are the ports of listed providers, whose offers stand at their supply already. */
  override settle(conditions: Conditions): void {
    const { first, roles } = this.model.features![this.table.feature];
    this.evaluateFlows(conditions);
    this.table.takings.forEach((port, provider) => {
      if (port >= first && port < first + roles.length)
        conditions.heads[port] = this.flows[this.flowIndex("taken", provider)];
    });
  }

  protected record(provider: number, at: Recorder<Group>): void {
    const { offers, firstMove, rules } = this.table;
    const first = firstMove[provider];
    const moves = Array.from(rules.subarray(first, firstMove[provider + 1]), (rule, n) => ({
      rule,
      amount: at.input("amount", first + n),
    }));
    let taken = Real.of(0);
    movedRates(at.unknown(offers[provider]), moves).forEach((rate, n) => {
      at.set("moved", first + n, rate);
      taken = taken.plus(rate);
    });
    at.set("taken", provider, taken);
  }
}

/** What each of one provider's moves takes. */
export function movedRates(offer: Real, moves: { rule: number; amount: Real }[]): Real[] {
  const offered = offer.max(0);
  let left = offered;
  return moves.map(({ rule, amount }) => {
    const moved = movedBy(rule, amount, offered, left);
    left = left.minus(moved);
    return moved;
  });
}

function movedBy(rule: number, amount: Real, offered: Real, left: Real): Real {
  switch (rule) {
    case MoveRule.Share:
      return offered.times(amount).min(left);
    case MoveRule.Excess:
      return left.value > amount.value ? left.minus(amount) : Real.of(0);
    case MoveRule.Threshold:
      return left.value >= amount.value ? amount : Real.of(0);
    default:
      return left.min(amount);
  }
}
