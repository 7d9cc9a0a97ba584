import test from "ava";
import { Shelf } from "@adj/base";
import { tableFrames, TableReader } from "../dist/stages/table-frames.js";

const CELLS = 40_000;
const nodes = Int32Array.from({ length: CELLS }, (_, cell) => cell);
const recharge = (rate) => ({ kind: "recharge", nodes, inputs: { rate }, highestWet: false });

test("tables go in frames of bounded size, with constants as constants and repeats once", (t) => {
  const tables = Array.from({ length: 60 }, (_, day) =>
    recharge(day % 2 ? new Float64Array(CELLS).fill(-day) : new Float64Array(CELLS).fill(day + 1, 5)),
  );
  const frames = [...tableFrames(tables)];
  const stored = frames.flatMap((frame) => frame.tables);
  t.is(frames.length, 3);
  t.deepEqual(stored[1].nodes, { $array: { earlier: 0 } });
  t.deepEqual(stored[1].inputs.rate, { $array: { type: "float64", length: CELLS, constant: -1 } });

  const reader = new TableReader(new Shelf(), () => {});
  t.false(reader.add(frames[1]));
  t.true(frames.every((frame) => reader.add(frame)));
  const same = (a, b) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer));
  t.true(tables.every(({ inputs }, day) => same(inputs.rate, reader.tables[day].inputs.rate)));
  t.true(same(reader.tables[59].nodes, nodes));
});
