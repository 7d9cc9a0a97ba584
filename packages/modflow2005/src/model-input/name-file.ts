import { InputError, type Place } from "@adj/base";
import { BinaryReader, type Line, TextReader } from "@adj/fortran";
import { dirname, resolve } from "node:path";
import {
  fileIdentity,
  isForeignPath,
  largeText,
  readInput,
  resolvePath,
  startingFolder,
  takePath,
  withExtension,
} from "@adj/simulation";

export interface NameEntry {
  /** In upper case. DATAGLO is given as DATA. */
  type: string;
  unit: number;
  /** Resolved from the name file's folder. The file need not exist. */
  path: string;
  status: "OLD" | "REPLACE" | "UNKNOWN";
  /** The entry's line in the name file. */
  place: Place;
}

const isData = (type: string): boolean => type === "DATA" || type === "DATA(BINARY)";
const mayBeOutput = (type: string): boolean => isData(type) || type === "LIST" || type === "GLOBAL";

/** A model's files. Each unit has one reader, so whoever reads it next goes on where the last one stopped. */
export class NameFile {
  readonly entries: NameEntry[] = [];
  /** Absolute paths: the name file, its packages, and every other file that has been opened so far. */
  readonly inputPaths = new Set<string>();
  /** Warnings about paths, which `readFlowModel` hands on. */
  readonly notes: string[] = [];
  private readonly folder: string;
  /** Those at its top. */
  readonly comments: string[];
  private readonly units = new Map<number, NameEntry[]>();
  private readonly texts = new Map<NameEntry, TextReader>();
  private readonly binaries = new Map<NameEntry, BinaryReader>();

  constructor(readonly path: string) {
    const reader = this.openText(path);
    const lines: Line[] = [];
    this.comments = reader.comments();
    while (!reader.atEnd) lines.push(reader.line("a file type"));
    if (lines.length === 0) throw new InputError("the name file lists no files", { file: path });
    refuseOtherPrograms(lines);

    const own = dirname(path);
    const disPath = lines.map(({ text }) => /^\s*DIS[\s,]+\d+[\s,]+['"]?([^\s'"]+)/i.exec(text)?.[1]).find(Boolean);
    this.folder = disPath ? startingFolder(own, disPath) : own;
    if (this.folder !== own)
      this.notes.push(`The paths in ${path} start from the folder ${this.folder}, not from its own.`);
    for (const line of lines) this.add(line);
  }

  /** The entry of an upper-case file type. */
  entry(type: string): NameEntry | undefined {
    return this.entries.find((entry) => entry.type === type);
  }

  entryOfUnit(unit: number): NameEntry | undefined {
    const [entry, twin] = this.units.get(unit) ?? [];
    if (twin) throw new InputError(`unit ${unit} is already used on line ${entry.place.line}`, twin.place);
    return entry;
  }

  /** The reader of a package's file, or undefined if the model has no such package. */
  open(type: string): TextReader | undefined {
    const entry = this.entry(type);
    return entry && this.textOf(entry);
  }

  /** `place` is where the unit is asked for. */
  textOfUnit(unit: number, place?: Place): TextReader {
    return this.textOf(this.neededEntry(unit, place));
  }

  binaryOfUnit(unit: number, place?: Place): BinaryReader {
    const entry = this.neededEntry(unit, place);
    if (!this.binaries.has(entry)) this.binaries.set(entry, this.openBinary(entry.path, entry.place));
    return this.binaries.get(entry)!;
  }

  /** A new reader at the start of a resolved path. */
  openText(path: string, place?: Place): TextReader {
    const large = largeText(path, place);
    if (large) this.inputPaths.add(resolve(path));
    return new TextReader(large ?? this.read(path, place), path);
  }

  openBinary(path: string, place?: Place): BinaryReader {
    return new BinaryReader(this.read(path, place), path);
  }

  /** Resolves a path as a model's file writes it. */
  resolve(written: string, place?: Place): string {
    const path = resolvePath(this.folder, written, place);
    if (isForeignPath(written)) this.notes.push(`${written} is a Windows path; ${path} is used for it.`);
    return path;
  }

  /** Takes a path from a line, and resolves it. */
  takePath(line: Line): string {
    return this.resolve(takePath(line, this.folder), line.place);
  }

  /** Whether a path leads to one of `inputPaths`, by whatever name. */
  isInput(path: string): boolean {
    if (this.inputPaths.has(resolve(path))) return true;
    const identity = fileIdentity(path);
    return identity !== undefined && [...this.inputPaths].some((input) => fileIdentity(input) === identity);
  }

  /** Where output to a unit goes, or undefined if no entry has that unit. Ask once all input has been read. */
  outputPath(unit: number): string | undefined {
    const entry = this.entryOfUnit(unit);
    if (entry && this.isInput(entry.path)) {
      throw new InputError(`output to unit ${unit} would replace ${entry.path}, which is an input`, entry.place);
    }
    return entry?.path;
  }

  private add(line: Line): void {
    const type = line.keyword().replace(/^DATAGLO/, "DATA");
    const unit = line.integer("the unit number of a name file's entry (type, unit, file name)");
    const path = this.takePath(line);
    const status = line.keyword();
    const twin = isData(type) ? undefined : this.entry(type);
    if (twin?.path === path) {
      this.notes.push(`${this.path} lists ${type} twice, with one file, which is read once, as in MODFLOW-2005.`);
      this.units.set(unit, [twin]);
      return;
    }
    if (twin) throw line.error(`file type ${type} is already used on line ${twin.place.line}`);
    const { place } = line;
    const entry: NameEntry = {
      type,
      unit,
      path,
      status: status === "OLD" || status === "REPLACE" ? status : "UNKNOWN",
      place,
    };
    this.entries.push(entry);
    this.units.set(unit, [...(this.units.get(unit) ?? []).slice(0, 1), entry]);
    if (!mayBeOutput(type)) this.inputPaths.add(resolve(path));
  }

  private read(path: string, place: Place | undefined): Buffer {
    this.inputPaths.add(resolve(path));
    return readInput(
      path,
      place,
      this.entries.map((entry) => entry.path),
    );
  }

  private neededEntry(unit: number, place: Place | undefined): NameEntry {
    const entry = this.entryOfUnit(unit);
    if (!entry) throw new InputError(`unit ${unit} is not in the name file ${this.path}`, place);
    return entry;
  }

  private textOf(entry: NameEntry): TextReader {
    if (!this.texts.has(entry)) this.texts.set(entry, this.openText(entry.path, entry.place));
    return this.texts.get(entry)!;
  }
}

/** Other programs have name files too, and MODFLOW's files would be looked for in them in vain. */
function refuseOtherPrograms(lines: Line[]): void {
  const find = (type: string): Line | undefined => lines.find((line) => line.peek() === type);
  if (find("DIS") && !find("BEGIN")) return;
  for (const [type, reason] of [
    ["BEGIN", "this is a MODFLOW 6 name file, and MODFLOW 6 models are not supported"],
    ["BTN", "this is an MT3D name file: give the name file of its flow model"],
    ["BAS", "this is a MODFLOW-96 name file: convert the model to MODFLOW-2000, as the USGS program MF96TO2K does"],
  ]) {
    const line = find(type);
    if (line) throw line.error(reason);
  }
}

export function readNameFile(path: string): NameFile {
  return new NameFile(withExtension(path, ".nam"));
}
