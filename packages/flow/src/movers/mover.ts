import { Law } from "../law/law.js";
import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import type { Model } from "../model.js";
import type { Link } from "../terms/term.js";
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

  /** Its only unknowns are ports, which stand at their supply already. */
  override settle(): void {}

  protected record(provider: number, at: Recorder<Group>): void {
    const { offers, firstMove, rules } = this.table;
    const offered = at.unknown(offers[provider]).max(0);
    let left = offered;
    for (let move = firstMove[provider]; move < firstMove[provider + 1]; move++) {
      const moved = movedBy(rules[move], at.input("amount", move), offered, left);
      at.set("moved", move, moved);
      left = left.minus(moved);
    }
    at.set("taken", provider, offered.minus(left));
  }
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
