import { checkLimit, describePlace, InputError, listNames, type Place } from "@adj/base";
import type { TextReader } from "@adj/fortran";
import {
  attempt,
  describeCell,
  type BoundaryList,
  type ObservationContext,
  type EntryGroup,
  type FlowKind,
  type FlowTerm,
} from "@adj/simulation";
import type { PackageFile, PackageOptions } from "./package-file.js";
import { reachGroups, type GroupRow } from "./reach-groups.js";
import { readStatistic, readVarianceFactor, weightOf } from "./statistics.js";

interface GroupCell {
  cell: number;
  factor: number;
  at: Place;
}

/** Reads a DROB, RVOB, GBOB, STOB, CHOB or DTOB file. */
export function readFlowFile(
  reader: TextReader,
  kind: FlowKind | "str-leakage",
  context: ObservationContext,
  { layout, onProblem }: PackageOptions,
): PackageFile {
  const first = reader.line("NQ NQC NQT");
  const [groupCount, , total] = ["NQ", "NQC", "NQT"].map((item) => first.integer(item));
  checkLimit("observations", total, first.place);
  reader.checkRoom(groupCount, "groups of cells");
  const outputUnit = layout === "modflow-2000" ? 0 : first.integer("the output unit", 0);
  const file: PackageFile = { specs: [], plotSymbols: [], outputUnit };
  if (groupCount === 0) return file;

  const second = reader.list("TOMULT");
  const timeFactor = second.real("TOMULT");
  const varianceFactor = readVarianceFactor(second, layout);
  if (layout !== "plain" && second.integer("IOWTQ", 0) > 0) {
    throw second.error(
      "a full weight matrix (IOWTQ above 0) is not supported: give each observation its own statistic",
    );
  }

  let found = 0;
  for (let group = 1; group <= groupCount; group++) {
    const sizes = reader.list(`NQOB and NQCL of group ${group}`);
    const [timeCount, cellCount] = [sizes.integer("NQOB"), sizes.integer("NQCL")];
    checkLimit("observations", (found += timeCount), sizes.place);
    reader.checkRoom(timeCount, "flow observations");
    reader.checkRoom(Math.abs(cellCount), "cells");
    const readings = Array.from({ length: timeCount }, () => {
      const input = reader.list("OBSNAM IREFSP TOFFSET FLWOBS");
      const [at, name, period] = [input.place, input.word("OBSNAM"), input.integer("IREFSP")];
      const [offset, observed] = [input.real("TOFFSET") * timeFactor, input.real("FLWOBS")];
      return { at, name, period, offset, observed, statistic: readStatistic(input, layout) };
    });
    const rows = Array.from({ length: Math.abs(cellCount) }, () => {
      const items = kind === "str-leakage" ? ["SEGMENT", "REACH"] : ["LAYER", "ROW", "COLUMN"];
      const input = reader.list(`${items.join(" ")} FACTOR`);
      const address = items.map((item) => input.integer(item));
      const factor = cellCount < 0 ? 1 : input.acceptGap() ? NaN : input.real("FACTOR");
      // CHOB alone takes a factor of 0 for 1.
      return { address, factor: kind === "chd" && factor === 0 ? 1 : factor, at: input.place };
    });

    attempt(() => {
      const label = readings[0]?.name ?? `group ${group}`;
      const { cells, groupIn } =
        kind === "str-leakage" ? reachGroups(rows, context) : cellGroups(rows, kind, label, context);
      const unusable = rows.find(({ factor }) => Number.isNaN(factor));
      if (unusable) {
        const names = listNames(readings.map(({ name }) => name));
        if (names)
          context.warn(
            `${describePlace(unusable.at)}: FACTOR is no finite number, so these observations have no value, and are left out: ${names}`,
          );
        return;
      }
      for (const { at, name, period, offset, observed, statistic } of readings) {
        const terms = context
          .time(kind, period, offset, name, at)
          .filter(({ share }) => share !== 0)
          .map(({ step, share }) => ({ step, share, group: groupIn(context.periodOf(step), name) }));
        const weight = weightOf(statistic, varianceFactor, { name, observed }, at);
        file.specs.push({ name, kind, observed, weight, cells, terms, asReported: true });
        file.plotSymbols.push(statistic?.plotSymbol ?? 0);
      }
    }, onProblem);
  }
  if (found !== total)
    context.warn(`${describePlace(first.place)}: NQT is ${total}, but the groups hold ${found} observations`);
  return file;
}

type GroupIn = (period: number, name: string) => FlowTerm["group"];

function cellGroups(
  rows: GroupRow[],
  kind: FlowKind,
  label: string,
  context: ObservationContext,
): { cells: number[]; groupIn: GroupIn } {
  const members = rows.map(({ address: [layer, row, column], factor, at }) => ({
    cell: context.cell({ layer, row, column }, label, at),
    factor,
    at,
  }));
  const groupIn = kind === "chd" ? fixedGroups(members, context) : entryGroups(members, kind, context);
  return { cells: members.map(({ cell }) => cell), groupIn };
}

function missing(
  { cell, at }: GroupCell,
  what: string,
  period: number,
  name: string,
  context: ObservationContext,
): InputError {
  const where = describeCell(context.flow.grid, cell);
  return new InputError(`observation ${name} needs ${what} at ${where}, but stress period ${period + 1} has none`, at);
}

function fixedGroups(members: GroupCell[], context: ObservationContext): GroupIn {
  const { boundaries } = context;
  const nodes = Int32Array.from(members, ({ cell }) => boundaries.nodeOf(cell));
  const group = { nodes, factors: Float64Array.from(members, ({ factor }) => factor) };
  return (period, name) => {
    const free = members.find(({ cell }) => boundaries.fixedFrom(cell) > period);
    if (free) throw missing(free, "a constant head", period, name, context);
    return group;
  };
}

/** Each cell takes the next entry in it, going round the list from the last match: so a repeated cell moves on. */
function entryGroups(members: GroupCell[], kind: Exclude<FlowKind, "chd">, context: ObservationContext): GroupIn {
  const groups = new Map<BoundaryList, EntryGroup>();
  return (period, name) => {
    const list = context.boundaries.list(kind, period);
    if (!groups.has(list)) {
      let last = -1;
      const positions = members.map((member) => {
        last = list.cells.indexOf(member.cell, last + 1);
        if (last < 0) last = list.cells.indexOf(member.cell);
        if (last < 0) throw missing(member, `a ${kind.toUpperCase()} entry`, period, name, context);
        return last;
      });
      groups.set(
        list,
        context.boundaries.group(
          list,
          positions,
          members.map(({ factor }) => factor),
        ),
      );
    }
    return groups.get(list)!;
  };
}
