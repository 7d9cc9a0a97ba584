import { checkLimit, Shelf } from "@adj/base";
import { readContainer, writeContainer } from "../container/container.js";
import { hashOf } from "../container/hasher.js";
import { damaged, type ContainerReader, type ContainerWriter, type Document } from "../container/types.js";
import type { ByteSink, ByteSource } from "../io/bytes.js";
import { ScratchStore } from "../io/scratch-store.js";
import type { AdjointFrame, AdjointHeader, ForwardFrame, ForwardHeader } from "./documents.js";
import { FrameCheck } from "./frame-check.js";
import { tableFrames, TableReader, type TablesFrame } from "./table-frames.js";

interface Stages {
  fwd: { header: ForwardHeader; frame: ForwardFrame };
  lam: { header: AdjointHeader; frame: AdjointFrame };
}

export interface StageFile<Kind extends keyof Stages> {
  /** With the model's tables, wherever the file holds them. */
  header: Stages[Kind]["header"];
  /** A frame's arrays hold until the next is asked for. */
  frames: AsyncGenerator<Stages[Kind]["frame"]>;
}

/** In version 1, the tables stand in the header's model, and there is no count. */
type StoredHeader = ForwardHeader & { seal?: string; tableCount?: number };

const scratchFiles = new FinalizationRegistry<ScratchStore>((store) => store.close());

/** A shelf on a scratch file, which is opened when it is first needed and closed once nothing is left on the shelf. */
export function scratchShelf(): Shelf {
  const store = new ScratchStore(0);
  const shelf = new Shelf(store);
  scratchFiles.register(shelf, store);
  return shelf;
}

/** The header gets a `seal`, its own hash: the JSON form has no checksums, and an edited model would not fit its heads. */
export async function writeStageFile<Kind extends keyof Stages>(
  sink: ByteSink,
  kind: Kind,
  header: Stages[Kind]["header"],
): Promise<ContainerWriter> {
  const { simulation } = header;
  const { tables } = simulation.model;
  const stored = {
    ...header,
    simulation: { ...simulation, model: { ...simulation.model, tables: [] } },
    tableCount: tables.length,
  };
  const writer = await writeContainer(sink, kind, { ...stored, seal: hashOf(stored) });
  for (const frame of tableFrames(tables)) await writer.frame(frame);
  return writer;
}

/** @param part The header, or any frame; only frames of tables have a seal. */
export function checkSeal({ json, header }: ContainerReader, file: string, part: Document = header): void {
  const { seal, ...rest } = part as { seal?: string; kind?: string };
  if (json && (part === header || rest.kind === "tables") && seal !== hashOf(rest))
    throw damaged(file, `its ${part === header ? "header was" : "stresses were"} changed after it was written`);
}

export async function readStageFile<Kind extends keyof Stages>(
  source: ByteSource,
  kind: Kind,
): Promise<StageFile<Kind>> {
  const container = await readContainer(source, kind);
  const stored = container.frames[Symbol.asyncIterator]();
  const header = { ...container.header } as StoredHeader;
  try {
    checkSeal(container, source.name);
    if (container.version > 1) await readTables(header, container, stored, source.name);
  } catch (error) {
    await source.close();
    throw error;
  }
  delete header.seal;
  delete header.tableCount;
  const check = new FrameCheck(header, source.name);
  async function* frames(): AsyncGenerator<Stages[Kind]["frame"]> {
    for await (const frame of { [Symbol.asyncIterator]: () => stored } as AsyncIterable<Stages[Kind]["frame"]>) {
      check.frame(frame);
      yield frame;
    }
    check.end();
  }
  return { header: header as Stages[Kind]["header"], frames: frames() };
}

async function readTables(
  { simulation: { model }, tableCount }: StoredHeader,
  container: ContainerReader,
  frames: AsyncIterator<Document>,
  file: string,
): Promise<void> {
  const shelf = scratchShelf();
  shelf.allowFor(model.nodes.count);
  const reader = new TableReader(shelf, (length) => checkLimit("list entries", length, { file }));
  while (reader.tables.length !== tableCount) {
    const { done, value } = await frames.next();
    if (!done) checkSeal(container, file, value);
    if (done || !reader.add(value as TablesFrame))
      throw damaged(file, `it does not hold the ${tableCount} tables of stresses that its header counts`);
  }
  model.tables = reader.tables;
}
