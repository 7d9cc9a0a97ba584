import { Columns } from "@adj/adjoint";
import { InputError } from "@adj/base";
import { selectParameters } from "@adj/simulation";
import type { ByteSource } from "../../io/bytes.js";
import type { SensitivityGrid } from "../../sensitivities.js";
import type { Body, OpenIaform } from "../iaform/body.js";
import type { IaformHeader } from "../iaform/layout.js";
import { listedBody } from "../iaform/listed-body.js";
import type { IaformReadOptions } from "../iaform/options.js";
import { checkGrid, settleGrid } from "../iaform/read-header.js";
import { BinaryRecords2007, isBinary2007 } from "./binary-records.js";
import { Blocks, type Block } from "./blocks.js";
import { hasLinearCells } from "./conventions.js";
import { readMisfit } from "./misfits.js";
import { columnBody, everyCellBody, listedPairs } from "./read-bodies.js";
import type { Records2007 } from "./records.js";
import { formOfText2007, TextRecords2007 } from "./text-records.js";

/** Undefined, with nothing read, for a file in the guide's layout. */
export async function openIaform2007(source: ByteSource, options: IaformReadOptions): Promise<OpenIaform | undefined> {
  const isText = formOfText2007(await source.peek(64)) !== undefined;
  if (!isText && !(await isBinary2007(source))) return undefined;
  const records = isText ? new TextRecords2007(source) : new BinaryRecords2007(source);
  const header = await records.readHeader();
  const stored = (await records.accept("grid"))?.grid;
  header.grid = stored && checkGrid(records, header, stored);
  const body = await openBody(records, header, settleGrid(records, header, options), options);
  const known = header.parameters.map((name) =>
    options.model?.parameters.find((other) => other.name.toUpperCase() === name.toUpperCase()),
  );
  return {
    input: records,
    header,
    body,
    observationFacts: body.misfits?.map(readMisfit),
    parameterFacts: known.map((parameter) => (parameter && hasLinearCells(parameter) ? { logarithmic: false } : {})),
  };
}

async function openBody(
  records: Records2007,
  header: IaformHeader,
  grid: SensitivityGrid | undefined,
  options: IaformReadOptions,
): Promise<Body> {
  if (header.form === 3) return listedBody(records, listedPairs(records, header), header, grid);
  if (!grid) throw records.error("the file does not store the size of the grid: give --grid or --model");
  if (header.form === 2) return everyCellBody(records, header, grid);
  const finder = new Blocks(grid, options.echo);
  const blocks = header.parameters.map((name) => blocksIn(finder, name, options));
  return columnBody(records, header, grid, blocks);
}

function blocksIn(finder: Blocks, name: string, { model }: IaformReadOptions): Block[] | undefined {
  if (!model) return undefined;
  try {
    const [{ selected, cells }] = new Columns(selectParameters(model, [name])).distributed;
    return finder.of({ name, type: selected.parameter.type, cells });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`only the model says which cells IAFORM 1 lists, but ${error.message}`);
  }
}
