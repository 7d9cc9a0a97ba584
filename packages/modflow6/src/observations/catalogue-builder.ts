import type { TimeStep } from "@adj/flow";
import {
  attempt,
  type Catalogue,
  type CataloguedPackage,
  type ObservationKind,
  type OnProblem,
  type Series,
  totalKind,
} from "@adj/simulation";
import { relative, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { BlockFile } from "../blocks/block-file.js";
import { optionalKeyword, readChoice, readKeyword } from "../blocks/fields.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import type { ReadPackage } from "../package/context.js";
import type { Observer, PackageObservations } from "../package/flow-package.js";

const FORMAT = { options: { DIGITS: "integer", PRINT_INPUT: "ignored" }, blocks: ["CONTINUOUS"] } as const;

interface Watched {
  observations?: PackageObservations;
  listed: CataloguedPackage;
  observers: Map<Series, Observer>;
  names: Set<string | undefined>;
  lastNames?: unknown;
}

/** Reads the OBS6 files, and follows what each observation and boundary name means from table to table. */
export class CatalogueBuilder {
  readonly catalogue: Catalogue = { packages: [], observations: [], files: [] };
  /** Of `catalogue.files`. */
  readonly paths: string[] = [];
  private readonly watched = new Map<ReadPackage, Watched>();

  constructor(
    private readonly files: InputFiles,
    private readonly onProblem: OnProblem,
  ) {}

  add(read: ReadPackage, tables: Int32Array): void {
    const { observations } = read.package;
    const { name, type } = read.entry;
    const listed: CataloguedPackage = { name, type, model: read.model.name, tables, boundaries: [] };
    const watched: Watched = { observations, listed, observers: new Map(), names: new Set([undefined]) };
    this.catalogue.packages.push(listed);
    this.watched.set(read, watched);
    if (observations?.total) listed.total = this.watch(watched, name, type, observations.total());
    const file = observations?.file;
    if (file) attempt(() => this.readFile(file, observations, watched), this.onProblem);
  }

  /** Call it for each package whose table is new in a step. */
  update(read: ReadPackage, step: TimeStep): void {
    const watched = this.watched.get(read)!;
    this.addBoundaries(watched);
    for (const [{ changes }, observer] of watched.observers) {
      const reading = observer();
      if (!isDeepStrictEqual(reading, changes.at(-1)?.reading)) changes.push({ step: step.index, reading });
    }
  }

  private addBoundaries(watched: Watched): void {
    const { observations, listed, names } = watched;
    const now = observations?.boundaryNames?.();
    if (!now || now === watched.lastNames) return;
    watched.lastNames = now;
    for (const name of now) {
      if (names.has(name)) continue;
      names.add(name);
      listed.boundaries.push(this.watch(watched, name!, listed.type, observations!.total!(name)));
    }
  }

  private watch({ listed, observers }: Watched, name: string, type: string, observer: Observer): Series {
    const position = this.catalogue.packages.indexOf(listed);
    const series: Series = { name, kind: kindOf(listed.type, type), package: position, changes: [] };
    observers.set(series, observer);
    return series;
  }

  private readFile(fileName: FileName, { types }: PackageObservations, watched: Watched): void {
    const file = new BlockFile(fileName, FORMAT, this.files);
    const { DIGITS: digits = 0 } = file.options;
    if (digits < 0) throw file.options.error("DIGITS", `DIGITS is ${digits}, but cannot be negative`);
    for (const block of file.blocks("CONTINUOUS")) {
      const header = block.header();
      readChoice(header, "the word after CONTINUOUS", ["FILEOUT"]);
      const { path } = this.files.name(header);
      if (this.paths.includes(path)) throw block.error(`other observations are already written to ${path}`);
      const columns: number[] = [];
      for (const line of block.lines()) {
        const name = line.word("the observation's name").toUpperCase();
        const type = readKeyword(line, "type of observation", types);
        columns.push(this.catalogue.observations.push(this.watch(watched, name, type, types[type](line))) - 1);
      }
      this.paths.push(path);
      this.catalogue.files.push({
        name: relative(this.files.folder, path).replaceAll(sep, "/"),
        binary: optionalKeyword(header) === "BINARY",
        ...(digits > 0 && { digits: Math.min(Math.max(digits, 2), 16) }),
        columns,
      });
    }
  }
}

const KINDS: Record<string, ObservationKind> = {
  "OBS HEAD": "head",
  "OBS DRAWDOWN": "head-drawdown",
  "OBS FLOW-JA-FACE": "face-flow",
  "GWF-GWF FLOW-JA-FACE": "face-flow",
  "WEL WEL-REDUCTION": "wel-reduction",
};

function kindOf(packageType: string, type: string): ObservationKind {
  if (type === packageType) return totalKind(type);
  return KINDS[`${packageType} ${type}`] ?? `${packageType.toLowerCase()}-${type.toLowerCase()}`;
}
