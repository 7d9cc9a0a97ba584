import { InputError } from "@adj/base";

export const FORMAT_VERSION = 2;

export const KINDS = {
  fwd: { holds: "a forward solution (.fwd)", takenBy: "adj-backward" },
  lam: { holds: "adjoint states (.lam)", takenBy: "adj-assemble" },
  sens: { holds: "sensitivities (.sens)", takenBy: "adj-convert" },
} as const;

export type FileKind = keyof typeof KINDS;

/**
 * JSON values and typed arrays, nested freely. A typed array that occurs twice in one document is stored once and
 * comes back shared. Undefined members are left out.
 */
export type Document = object;

export interface ContainerWriter {
  /** The document's arrays may be reused once this resolves. */
  frame(document: Document): Promise<void>;
  end(): Promise<void>;
}

export interface ContainerReader {
  kind: FileKind;
  version: number;
  json: boolean;
  header: Document;
  /**
   * Throws unless the end frame is there and right, and closes the source when it stops. A frame's arrays may be
   * reused once the next is asked for; the header's never are.
   */
  frames: AsyncIterable<Document>;
}

export function checkVersion(version: unknown, file: string): number {
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1)
    throw damaged(file, "it has no valid format version");
  if (version <= FORMAT_VERSION) return version;
  const reason = `it has format version ${version}, which is newer than this adj reads (${FORMAT_VERSION}); update adj`;
  throw new InputError(reason, { file });
}

export function checkKind(kind: unknown, expected: FileKind | undefined, file: string): FileKind {
  if (typeof kind !== "string" || !Object.hasOwn(KINDS, kind)) throw damaged(file, "it is of no known kind");
  const { holds, takenBy } = KINDS[kind as FileKind];
  if (expected && kind !== expected) {
    throw new InputError(`it holds ${holds}, not ${KINDS[expected].holds}; ${takenBy} takes this file`, { file });
  }
  return kind as FileKind;
}

export function damaged(file: string, detail: string): InputError {
  return new InputError(`it is damaged: ${detail}`, { file });
}

export function cutShort(file: string, where: string): InputError {
  const reason = `it is cut short ${where}; the command that wrote it failed, or a copy is incomplete`;
  return new InputError(reason, { file });
}

/** Part 0 is the header; frames count from 1. */
export const describePart = (part: number): string => (part === 0 ? "the header" : `frame ${part}`);
