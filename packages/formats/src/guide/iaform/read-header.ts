import { checkLimit, InputError } from "@adj/base";
import { cellCount, type GridShape } from "@adj/simulation";
import type { ByteSource } from "../../io/bytes.js";
import type { SensitivityGrid } from "../../sensitivities.js";
import { formOfText2007 } from "../like-2007/text-records.js";
import { BinaryItemReader, withoutMarkers } from "./binary-reader.js";
import type { Input } from "./body.js";
import type { ItemReader } from "./item-reader.js";
import { OBSERVATION_WIDTH, PARAMETER_WIDTH, type Form, type IaformHeader } from "./layout.js";
import type { IaformReadOptions } from "./options.js";
import { TextItemReader } from "./text-reader.js";

const START_BYTES = 4096;
const LEAST_BITS_OF_A_REAL = 2 ** 23;
const BYTE_ORDER_MARK = Buffer.from("\uFEFF");
/** One row of a file, held as doubles, stays within 4 GB. */
const MOST_ROW_VALUES = 2 ** 29;

function identify(start: Uint8Array): { encoding: "text" | "binary" | "records"; form: number } | undefined {
  const bytes = Buffer.from(start.buffer, start.byteOffset, Math.min(start.length, START_BYTES));
  if (bytes.length >= 16) {
    const [first, second, third, fourth] = [0, 4, 8, 12].map((at) => bytes.readInt32LE(at));
    const opens = (form: number, valuesFlag: number): boolean => form >= 1 && form <= 4 && [0, 1].includes(valuesFlag);
    // MODFLOW's own files start alike, with a step and a period, but then have a real or text in place of a count.
    if (opens(first, second) && fourth < LEAST_BITS_OF_A_REAL) return { encoding: "binary", form: first };
    if (first === 8 && opens(second, third) && fourth === 8) return { encoding: "records", form: second };
  }
  const text = bytes.toString().replace(/^\uFEFF|^[ \t]*#.*/gm, "");
  const form = /^\s*([1-4])[ \t]+[01][ \t\r]*\n\s*[-+.\d][-+.\dDE]*[ \t\r]*\n/i.exec(text)?.[1];
  return form ? { encoding: "text", form: Number(form) } : undefined;
}

/** `start` is the file's first few hundred bytes, or more. */
export const iaformOf = (start: Uint8Array): number | undefined => formOfText2007(start) ?? identify(start)?.form;
export const looksLikeIaform = (start: Uint8Array): boolean => iaformOf(start) !== undefined;

export async function openItems(source: ByteSource): Promise<ItemReader> {
  const start = await source.peek(START_BYTES);
  const encoding = identify(start)?.encoding;
  if (!encoding) {
    const expected = "IAFORM (1 to 4) and PVALUEOUT (0 or 1), then THRESH";
    throw new InputError(`not an IAFORM file, which starts with ${expected}`, { file: source.name });
  }
  if (encoding !== "text") return new BinaryItemReader(encoding === "records" ? withoutMarkers(source) : source);
  if (BYTE_ORDER_MARK.equals(start.subarray(0, 3))) await source.read(new Uint8Array(3));
  return new TextItemReader(source);
}

async function readNames(items: ItemReader, what: "parameters" | "observations", width: number): Promise<string[]> {
  const [count] = await items.group(1, 0, `the number of ${what}`);
  if (count < (what === "parameters" ? 1 : 0)) throw items.error(`the number of ${what} cannot be ${count}`);
  checkLimit(what, count, items.place);
  const names: string[] = [];
  while (names.length < count) names.push(await items.word(width, `the names of ${count} ${what}`));
  return names;
}

export const describeGrid = ({ layers, rows, columns }: GridShape): string =>
  `${layers} layers, ${rows} rows and ${columns} columns`;

export function checkGrid(items: Input, { parameters }: IaformHeader, grid: GridShape): GridShape {
  if (Math.min(grid.layers, grid.rows, grid.columns) < 1) throw items.error(`a grid cannot have ${describeGrid(grid)}`);
  checkLimit("cells", cellCount(grid), items.place);
  if (parameters.length * cellCount(grid) > MOST_ROW_VALUES) {
    const row = `${parameters.length} parameters in ${cellCount(grid)} cells`;
    throw items.error(`${row} exceed the limit of ${MOST_ROW_VALUES} values for one observation`);
  }
  return grid;
}

/** The grid that the options give, or else the file. Without either, forms 3 and 4 serve only some needs. */
export function settleGrid(
  items: Input,
  header: IaformHeader,
  { grid, needs }: IaformReadOptions,
): SensitivityGrid | undefined {
  const { form, grid: stored } = header;
  if (grid) checkGrid(items, header, grid);
  if (grid && stored && describeGrid(grid) !== describeGrid(stored)) {
    throw items.error(`the file has ${describeGrid(stored)}, but the grid given has ${describeGrid(grid)}`);
  }
  if (!grid && !stored && form >= 3 && needs !== "nothing" && needs !== (form === 3 ? "addresses" : "positions")) {
    const fault = `IAFORM ${form} does not store the size of the grid, which this conversion needs`;
    throw new InputError(`${fault}: give --grid or --model`, { file: items.place.file });
  }
  return grid ?? stored;
}

export async function readHeader(items: ItemReader): Promise<IaformHeader> {
  const [form, valuesFlag, threshold] = await items.group(2, 1, "IAFORM, PVALUEOUT and THRESH");
  if (valuesFlag && form % 2 === 0) throw items.error(`PVALUEOUT is 1, which IAFORM ${form} does not allow`);
  const parameters = await readNames(items, "parameters", PARAMETER_WIDTH);
  const observations = await readNames(items, "observations", OBSERVATION_WIDTH);
  const header: IaformHeader = {
    form: form as Form,
    withValues: valuesFlag === 1,
    threshold,
    parameters,
    observations,
  };
  if (form <= 2) {
    const [columns, rows, layers] = await items.group(3, 0, "NCOL NROW NLAY");
    header.grid = checkGrid(items, header, { layers, rows, columns });
  }
  return header;
}
