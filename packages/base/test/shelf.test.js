import test from "ava";
import { resident, Shelf, ShelvedMap, tallied } from "@adj/base";

class Backing extends Map {
  put(key, bytes) {
    this.set(key, bytes.slice());
  }

  get(key, into) {
    new Uint8Array(into.buffer).set(super.get(key));
    return into;
  }
}

const LENGTH = 2 ** 16;
const varied = (seed) => new Float64Array(LENGTH).fill(seed).fill(-seed, seed);

test("a shelf gives back what it was given, and stores neither constants nor repeats", (t) => {
  const backing = new Backing();
  const shelf = new Shelf(backing);
  const nodes = new Int32Array(LENGTH).fill(1, 7);
  const tableOf = (n) => ({
    kind: "any",
    nodes,
    inputs: { rate: varied(n + 1) },
    corners: [{ share: new Float64Array(LENGTH).fill(n) }],
  });
  const kept = Array.from({ length: 60 }, (_, n) => shelf.keep(tableOf(n)));
  t.true(backing.size > 40 && backing.size < 60, `${backing.size} arrays are stored`);
  const bytes = ({ inputs, corners }) =>
    Buffer.concat([inputs.rate, corners[0].share].map(({ buffer }) => Buffer.from(buffer)));
  for (const n of [0, 20, 59, 20]) {
    t.true(bytes(kept[n]).equals(bytes(tableOf(n))));
    t.true(bytes(resident(kept[n])).equals(bytes(tableOf(n))));
    t.is(kept[n].nodes, nodes);
  }
  t.truthy(Object.getOwnPropertyDescriptor(resident(kept[20]).inputs, "rate").value);

  const map = new ShelvedMap(shelf);
  for (let n = 1; n < 30; n++) map.set(n, varied(n));
  t.deepEqual([map.get(2)[1], map.get(2)[2], map.get(0)], [2, -2, undefined]);
});

test("many warnings of one kind become one, with a count, and a few stay as they are", (t) => {
  const given = [];
  const few = ["BTN", "ADV"].map((type) => `${type} is passed over: solute transport is not simulated.`);
  tallied(
    (message) => given.push(message),
    (warn) => {
      for (let n = 0; n < 500; n++)
        warn(`m.hob, line ${n + 3}: the offset of observation ${n.toString(36)} lies outside its cell`);
      few.forEach((message) => warn(message));
    },
  );
  t.deepEqual(given, [
    "m.hob, line 3: the offset of observation 0 lies outside its cell. There are 499 more like this.",
    ...few,
  ]);
});
