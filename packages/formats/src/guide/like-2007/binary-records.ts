import { checkLimit, type Place } from "@adj/base";
import { cellCount, type GridShape } from "@adj/simulation";
import type { ByteSource } from "../../io/bytes.js";
import { OBSERVATION_WIDTH, PARAMETER_WIDTH, type Form, type IaformHeader } from "../iaform/layout.js";
import { Records2007, type Record2007 } from "./records.js";

const MARKER_BYTES = 4;
const CHUNK_BYTES = 2 ** 18;
const HEADING_BYTES = 4 + PARAMETER_WIDTH + OBSERVATION_WIDTH + 8;
/** The high half of a double that is not 0, read as an integer, is at least this. */
const LEAST_BITS_OF_A_DOUBLE = 2 ** 20;

const nameIn = (record: Buffer, start = 0, width = record.length): string =>
  record.toString("utf8", start, start + width).trim();

/** A sensitivity with its cell value is as long as NCOL NROW NLAY, but does not pass for it. */
function gridIn(record: Buffer): GridShape | undefined {
  if (record.length !== 12) return undefined;
  const [columns, rows, layers] = [0, 4, 8].map((at) => record.readInt32LE(at));
  return Math.min(columns, rows, layers) >= 1 && rows < LEAST_BITS_OF_A_DOUBLE ? { layers, rows, columns } : undefined;
}

/** A record's length, with as much of its start as any of the header's holds. */
interface Glimpse {
  length: number;
  start: Buffer;
}

/** The records at the start of a source, which is left unread. */
async function* glimpses(source: ByteSource): AsyncGenerator<Glimpse, undefined> {
  let bytes = Buffer.alloc(0);
  for (let at = MARKER_BYTES; ;) {
    if (bytes.length < at + HEADING_BYTES + MARKER_BYTES) bytes = Buffer.from(await source.peek(2 * at + 4096));
    const length = bytes.length >= at ? bytes.readInt32LE(at - MARKER_BYTES) : -1;
    const start = bytes.subarray(at, at + Math.min(length, HEADING_BYTES));
    if (length < 0 || start.length < Math.min(length, HEADING_BYTES)) return;
    yield { length, start };
    at += length + 2 * MARKER_BYTES;
  }
}

/** The guide's files may come in sequential records too, but their sensitivities are single precision. */
export async function isBinary2007(source: ByteSource): Promise<boolean> {
  const records = glimpses(source);
  const next = async (): Promise<Glimpse | undefined> => (await records.next()).value;
  const first = await next();
  if (first?.length !== 8 || (await next())?.length !== 4 || (await next())?.length !== 4) return false;
  const [form, valueBytes] = [first.start.readInt32LE(0), 4 * first.start.readInt32LE(4)];
  let record = await next();
  while (record?.length === PARAMETER_WIDTH) record = await next();
  if (record?.length !== 4) return false;
  for (let names = record.start.readInt32LE(); names > 0; names--) {
    if ((await next())?.length !== OBSERVATION_WIDTH) return false;
  }

  record = await next();
  if (form === 3) {
    if (record?.length !== HEADING_BYTES) return false;
    while (record?.length === HEADING_BYTES) record = await next();
    return record?.length === 20 + valueBytes || !record;
  }
  const grid = record && gridIn(record.start);
  const length = (grid ? await next() : record)?.length ?? 0;
  if (form === 2) return grid ? length === 8 * cellCount(grid) : length > 0 && length % 8 === 0;
  return form === 1 && length === 8 + valueBytes;
}

export class BinaryRecords2007 extends Records2007 {
  private bytes = Buffer.alloc(0);
  private at = 0;
  private count = 0;
  private header!: IaformHeader;

  constructor(private readonly source: ByteSource) {
    super();
  }

  get place(): Place {
    return { file: this.source.name };
  }

  /** `isBinary2007` has checked the lengths of its records. */
  async readHeader(): Promise<IaformHeader> {
    const next = async (): Promise<Buffer> => (await this.next())!;
    const first = await next();
    const [form, valuesFlag] = [first.readInt32LE(0) as Form, first.readInt32LE(4)];
    const threshold = (await next()).readFloatLE();
    await next();
    const [parameters, observations]: string[][] = [[], []];
    let record: Buffer;
    while ((record = await next()).length === PARAMETER_WIDTH)
      checkLimit("parameters", parameters.push(nameIn(record)), this.place);
    if (!parameters.length) throw this.error("the header names no parameter");
    const count = record.readInt32LE();
    checkLimit("observations", count, this.place);
    while (observations.length < count) observations.push(nameIn(await next()));
    return (this.header = { form, withValues: valuesFlag === 1 && form !== 2, threshold, parameters, observations });
  }

  protected async read(): Promise<Record2007 | undefined> {
    const record = await this.next();
    if (!record) return undefined;
    const { form } = this.header;
    const grid = form < 3 && gridIn(record);
    if (grid) return { kind: "grid", grid };
    if (form === 3 && record.length === HEADING_BYTES) {
      const [parameter, observation] = [
        nameIn(record, 4, PARAMETER_WIDTH),
        nameIn(record, 4 + PARAMETER_WIDTH, OBSERVATION_WIDTH),
      ];
      return { kind: "heading", parameter, observation, misfit: record.readFloatLE(HEADING_BYTES - 8) };
    }
    const numbers = this.numbersIn(record);
    if (!numbers.every(Number.isFinite))
      throw this.error(`record ${this.count} holds a value that is not a finite number`);
    return { kind: "numbers", numbers };
  }

  private numbersIn(record: Buffer): number[] {
    const { form, withValues } = this.header;
    const [integers, doubles] = [form === 3 ? 3 : 0, form === 2 ? Math.floor(record.length / 8) : 1];
    const expected = 4 * integers + 8 * doubles + 4 * Number(withValues);
    if (record.length !== expected)
      throw this.error(`record ${this.count} has ${record.length} bytes, but should have ${expected}`);
    const numbers: number[] = [];
    for (let n = 0; n < integers; n++) numbers.push(record.readInt32LE(4 * n));
    for (let n = 0; n < doubles; n++) numbers.push(record.readDoubleLE(4 * integers + 8 * n));
    if (withValues) numbers.push(record.readFloatLE(expected - 4));
    return numbers;
  }

  private async next(): Promise<Buffer | undefined> {
    if (!(await this.holds(1))) return undefined;
    const length = (await this.holds(MARKER_BYTES)) ? this.bytes.readInt32LE(this.at) : 0;
    checkLimit("cells", Math.abs(length) / 8, this.place);
    this.count++;
    if (length < 0 || !(await this.holds(length + 2 * MARKER_BYTES))) throw this.error("the file ends inside a record");
    const end = this.at + MARKER_BYTES + length;
    const marker = this.bytes.readInt32LE(end);
    if (marker !== length) throw this.error(`a record starts with the length ${length}, but ends with ${marker}`);
    this.at = end + MARKER_BYTES;
    return this.bytes.subarray(end - length, end);
  }

  private async holds(length: number): Promise<boolean> {
    const held = this.bytes.length - this.at;
    if (held >= length) return true;
    const bytes = Buffer.allocUnsafe(Math.max(length, CHUNK_BYTES));
    this.bytes.copy(bytes, 0, this.at);
    [this.bytes, this.at] = [bytes.subarray(0, held + (await this.source.read(bytes.subarray(held)))), 0];
    return this.bytes.length >= length;
  }
}
