import { accessSync, closeSync, constants, fchmodSync, openSync, rmSync } from "node:fs";
import { devNull } from "node:os";
import { basename, dirname, join, sep } from "node:path";
import { isatty } from "node:tty";
import type { ByteSink } from "./bytes.js";
import { STANDARD_OUTPUT, writeAll, writeInBackground } from "./descriptors.js";
import { destinationOf, statusOf } from "./file-identity.js";
import { replaceFile } from "./replace-file.js";
import { writeFailure } from "./system-errors.js";

export interface OutputFile extends ByteSink {
  writeSync(bytes: Uint8Array): void;
}

/** A write to a file of this size is worth another thread, which leaves the caller free to prepare the next. */
const BACKGROUND_BYTES = 2 ** 19;
const NAMES_A_DESCRIPTOR = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;

/** One member of an OutputSet. */
export class PendingOutput implements OutputFile {
  private closed = false;

  private constructor(
    readonly name: string,
    private readonly descriptor: number,
    private readonly move?: { from: string; to: string },
  ) {}

  static standardOutput(): PendingOutput {
    return new PendingOutput("standard output", STANDARD_OUTPUT);
  }

  /** `announce` learns a temporary file's path before the file exists. */
  static file(path: string, announce: (temporary: string) => void): PendingOutput {
    try {
      // Node would make a file of that name, which Windows then cannot remove.
      if (process.platform === "win32" && /^nul:?$/i.test(path)) return new PendingOutput(path, openSync(devNull, "w"));
      const existing = statusOf(path);
      if (
        (existing && !existing.isFile()) ||
        NAMES_A_DESCRIPTOR.test(path) ||
        path.endsWith("/") ||
        path.endsWith(sep)
      ) {
        return new PendingOutput(path, openSync(path, "a"));
      }
      if (existing) accessSync(path, constants.W_OK);
      const to = destinationOf(path);
      const unique = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
      const from = join(dirname(to), `.${basename(to).slice(0, 48)}.${unique}.partial`);
      announce(from);
      const descriptor = openSync(from, "wx");
      if (existing) keepPermissions(descriptor, Number(existing.mode));
      return new PendingOutput(path, descriptor, { from, to });
    } catch (error) {
      throw writeFailure(path, error);
    }
  }

  get isTerminal(): boolean {
    return isatty(this.descriptor);
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.move || this.closed || bytes.length < BACKGROUND_BYTES) return this.writeSync(bytes);
    await writeInBackground(this.descriptor, bytes).catch((error) => {
      throw writeFailure(this.name, error);
    });
  }

  writeSync(bytes: Uint8Array): void {
    if (this.closed) throw new Error(`${this.name} was written after its set was closed`);
    this.attempt(() => writeAll(this.descriptor, bytes));
  }

  /** A network file system may report a full disk only here. */
  close(): void {
    const isOpen = !this.closed && this.descriptor !== STANDARD_OUTPUT;
    this.closed = true;
    if (isOpen) this.attempt(() => closeSync(this.descriptor));
  }

  publish(): void {
    this.attempt(() => this.move && replaceFile(this.move.from, this.move.to));
  }

  discard(): void {
    try {
      if (this.move) rmSync(this.move.from, { force: true });
      this.close();
    } catch {
      // The failure that led here is the one to report.
    }
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw writeFailure(this.name, error);
    }
  }
}

function keepPermissions(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode & 0o777);
  } catch {
    // Some file systems have none.
  }
}
