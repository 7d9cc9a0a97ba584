import type { ColumnResult } from "@adj/flow";
import type { BudgetTerm, PackageReport } from "../package-report.js";
import type { StressContext } from "../stresses/stress-package.js";
import type { UzfHeader } from "./uzf-header.js";

/** Each is positive into the aquifer, or onto the column. */
const TERMS = {
  "UZF ET": ["uptake", -1],
  "GW ET": ["groundwaterEt", -1],
  "UZF INFILTR.": ["infiltration", 1],
  "UZF RECHARGE": ["recharge", 1],
  "SURFACE LEAKAGE": ["seepage", -1],
  "HORT+DUNN": ["rejected", 1],
  "STORAGE CHANGE": ["storage", 1],
} satisfies Record<string, [ColumnResult, number]>;

type Label = keyof typeof TERMS;

const IN_LISTING: Label[] = ["UZF RECHARGE", "GW ET", "SURFACE LEAKAGE"];

/** A negative unit asks for the column's own terms too. */
export function uzfReport({ budgetUnits, hasEt }: UzfHeader, context: StressContext): PackageReport {
  const isDetailed = budgetUnits.some((unit) => unit < 0);
  const saved = (Object.keys(TERMS) as Label[]).filter(
    (label) => (hasEt || !label.endsWith(" ET")) && (isDetailed || (label !== "UZF ET" && label !== "UZF INFILTR.")),
  );
  const files = (["grid", "plane"] as const).flatMap((form, n) => {
    const type = `UZF (IUZFCB${n + 1})`;
    context.budgetUnits[type] = Math.abs(budgetUnits[n]);
    return saved.map((label) => ({ ...termOf(label), type, form, isOutsideBudget: true }));
  });
  return { budget: [...IN_LISTING.map(termOf), ...files] };
}

function termOf(label: Label): BudgetTerm {
  const [group, sign] = TERMS[label];
  return {
    type: "UZF",
    label,
    form: "grid",
    flows: ({ flows }) =>
      flows.stresses.flatMap(({ nodes, groups }) =>
        groups?.groundwaterEt ? [{ nodes, flows: groups[group].flows.map((flow) => sign * flow + 0) }] : [],
      ),
  };
}
