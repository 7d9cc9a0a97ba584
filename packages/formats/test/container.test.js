import { crc32 } from "node:zlib";
import { InputError } from "@adj/base";
import { DocumentHasher, memorySource, MemorySink, readContainer, writeContainer } from "@adj/formats";
import test from "ava";
import { converted, randomResult, read, sensBytes } from "./_random-result.js";
import { randomNumbers, SMALL } from "./_sensitivities.js";

const shared = Int32Array.of(-1, 2, 2 ** 31 - 1);
const AWKWARD = {
  doubles: Float64Array.of(-0, NaN, Infinity, -Infinity, 5e-324, 0.1 + 0.2),
  floats: Float32Array.of(0.1, -0, NaN),
  bytes: Uint8Array.of(1, 255, 3),
  empty: new Float64Array(0),
  twice: [shared, { again: shared }],
  scalars: [-0, NaN, -Infinity, null, undefined, true, 'é\n"\ud800'],
  $float64: { $$value: 1, ["__proto__"]: 2 },
};
const HEADER = { ...SMALL.header, ...AWKWARD };
const FRAMES = [1, 2, 3].map((value) => ({ lumped: Float64Array.of(value, -value), distributed: [] }));

async function bytesOf(header, frames, options, kind = "sens") {
  const sink = new MemorySink();
  const writer = await writeContainer(sink, kind, header, options);
  for (const frame of frames) await writer.frame(frame);
  await writer.end();
  return sink.bytes();
}

async function contents(bytes, expected) {
  const { frames, ...rest } = await readContainer(memorySource(bytes, "file"), expected);
  const copies = [];
  for await (const frame of frames) copies.push(structuredClone(frame));
  return { ...rest, frames: copies };
}

const refused = (t, bytes, message) => t.throwsAsync(contents(bytes), { instanceOf: InputError, message });

/** Splits a binary file by the layout in docs/container.md. */
function piecesOf(bytes) {
  const pieces = [bytes.subarray(0, 16)];
  for (let at = 16; at < bytes.length; at += pieces.at(-1).length) {
    pieces.push(bytes.subarray(at, at + 24 + bytes.readUInt32LE(at + 8) + bytes.readUInt32LE(at + 12)));
  }
  return pieces;
}

/** Makes every checksum right again, as the docs define them. */
function resealed([preamble, ...frames]) {
  let previous = crc32(preamble);
  for (const frame of frames) {
    frame.writeUInt32LE(crc32(frame.subarray(24)), 16);
    frame.writeUInt32LE((previous = crc32(frame.subarray(0, 20), previous)), 20);
  }
  return Buffer.concat([preamble, ...frames]);
}

for (const json of [false, true]) {
  const form = json ? "JSON" : "binary";

  test(`${form}: awkward values come back as they were, with shared arrays shared`, async (t) => {
    const back = await contents(await bytesOf({ ...HEADER, absent: undefined }, FRAMES, { json }));
    t.deepEqual(back, { kind: "sens", version: 2, json, header: HEADER, frames: FRAMES });
    t.true(Object.is(back.header.doubles[0], -0) && Object.is(back.header.floats[1], -0));
    t.is(back.header.twice[0], back.header.twice[1].again);
  });

  test(`${form}: a cut at any length is an error`, async (t) => {
    const whole = await bytesOf(HEADER, FRAMES, { json });
    await refused(t, whole.subarray(0, 0), /is empty/);
    const needed = json ? whole.length - 1 : whole.length;
    for (let length = 1; length < needed; length++)
      await refused(t, whole.subarray(0, length), /^file: it is cut short/);
  });

  test(`${form}: nothing may follow the end`, async (t) => {
    const whole = await bytesOf(HEADER, FRAMES, { json });
    await refused(t, Buffer.concat([whole, whole]), /follow its end|not valid JSON/);
  });

  test(`${form}: a newer version is named`, async (t) => {
    const bytes = await bytesOf(HEADER, FRAMES, { json });
    bytes[json ? bytes.indexOf("2") : 8]++;
    await refused(t, bytes, /format version 3, which is newer/);
  });

  test(`${form}: the wrong kind names the command that takes it`, async (t) => {
    await t.throwsAsync(contents(await bytesOf({}, [], { json }, "fwd"), "lam"), { message: /adj-backward takes/ });
  });
}

test("any flipped bit of a binary file is an error", async (t) => {
  const bytes = await bytesOf(SMALL.header, FRAMES);
  for (let at = 0; at < bytes.length; at++) {
    for (const mask of at < 40 ? [1, 2, 4, 8, 16, 32, 64, 128] : [1 << (at % 8)]) {
      bytes[at] ^= mask;
      await refused(t, bytes, /damaged|newer/);
      bytes[at] ^= mask;
    }
  }
});

test("the checksums are those of the docs, and frames are aligned", async (t) => {
  const bytes = await bytesOf(HEADER, FRAMES);
  t.deepEqual(resealed(piecesOf(Buffer.from(bytes))), bytes);
  t.true(piecesOf(bytes).every(({ length }) => length % 8 === 0));
});

test("frames cannot be dropped, repeated, swapped or taken from another file", async (t) => {
  const [preamble, header, one, two, three, end] = piecesOf(await bytesOf(HEADER, FRAMES));
  const foreign = piecesOf(await bytesOf(SMALL.header, FRAMES));
  for (const frames of [
    [one, three, end],
    [one, two, end],
    [one, one, two, three, end],
    [two, one, three, end],
    foreign.slice(2),
  ]) {
    await refused(t, Buffer.concat([preamble, header, ...frames]), /damaged/);
  }
});

test("a size past the limit is refused even with a right checksum", async (t) => {
  const pieces = piecesOf(await bytesOf(HEADER, []));
  pieces[1].writeUInt32LE(2 ** 32 - 8, 12);
  await refused(t, resealed(pieces), /frame bytes exceed the limit/);
});

test("large views on shared memory are written whole, and the header's arrays are never reused", async (t) => {
  const values = new Float64Array(new SharedArrayBuffer(8 * 30_001), 8).map((_, at) => at / 7);
  const frames = [{ values }, { values: values.subarray(5, 9) }, { values: values.toReversed() }];
  t.deepEqual(await contents(await bytesOf({ values }, frames, {}, "lam")), {
    ...{ kind: "lam", version: 2, json: false },
    header: { values },
    frames,
  });
});

test("the JSON form is plain JSON, and leads back to the same bytes", async (t) => {
  const json = await bytesOf(HEADER, FRAMES, { json: true });
  t.deepEqual(JSON.parse(json).frames[2].lumped, { $float64: [3, -3] });
  const { header, frames } = await contents(json);
  t.deepEqual(await bytesOf(header, frames), await bytesOf(HEADER, FRAMES));
});

test("an edited JSON form must fit its schema, and its rows the header", async (t) => {
  const text = String(await sensBytes(SMALL, { json: true }));
  for (const [from, to, message] of [
    ['"rows":2', '"rows":"two"', /header does not fit sens.schema.json: \/grid\/rows must be integer/],
    ["1.5,", '"x",', /frame 1 does not fit sens.schema.json: \/lumped\/\$float64\/0 must be a number/],
    ['"name":"Q",', "", /\/observations\/1 must have required property 'name'/],
    ["[1,5,9]", "[1,5,12]", /cells of HK_A do not ascend within the grid/],
    ["[1,5,9]", "[1,5,4294967296]", /item 3 of a \$int32 list/],
    ["[1,5,9]", "0", /no int32 array before this one has the label 0/],
    ["[10,20,40]", "[10]", /columnWidths does not fit the grid/],
    ["1.5,", "", /row 1 does not fit its header: it should have 2 lumped values/],
    ["0.25,", "", /distributed parameter 1 should have 3 values/],
    [/,\{"number":2.*?\}/, "", /row 2 does not fit its header/],
    [/,\n\{"lumped".*\n\],\n"end":\{"frames":2/, '],"end":{"frames":1', /has 1 rows, but its header lists 2/],
    ['"frames":2', '"frames":3', /"end" counts 3/],
    ['"format":"adj",', "", /not one of adj's JSON files/],
  ]) {
    await t.throwsAsync(read([text.replace(from, to)]), { instanceOf: InputError, message });
  }
});

test("mutated text ends in a result or a clear error", async (t) => {
  const random = randomNumbers(7);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const sens = await sensBytes(randomResult(3));
  const texts = [
    await converted([sens], "json"),
    await converted([sens], "csv", { table: "distributed" }),
    await converted([sens], "csv"),
  ];
  let refusals = 0;
  for (let round = 0; round < 600; round++) {
    const text = String(pick(texts));
    const at = Math.floor(random() * text.length);
    const mutated =
      text.slice(0, at) +
      pick(["", "9", "-", '"', ",", "{", "]", "\n", "null", "1e999", "\0"]) +
      text.slice(at + pick([0, 1, 5]));
    await converted([mutated], "csv", { table: "distributed" }).catch((error) => {
      t.true(error instanceof InputError, `${error.stack}\n${mutated}`);
      refusals++;
    });
  }
  t.true(refusals > 100);
});

test("a hash depends on contents alone", (t) => {
  const hash = (...documents) => {
    const hasher = new DocumentHasher();
    for (const document of documents) hasher.update(document);
    return hasher.digest();
  };
  const negativeNaN = new Float64Array(new BigUint64Array([0xfff8n << 48n]).buffer);
  t.is(
    hash({ a: shared, b: shared, c: negativeNaN }),
    hash({ c: Float64Array.of(NaN), b: shared.slice(), a: shared, d: undefined }),
  );
  const different = [
    [{ a: 0 }],
    [{ a: -0 }],
    [{ a: [0] }],
    [{ a: Int32Array.of(0) }],
    [{ a: Float32Array.of(0) }],
    [{ a: Int32Array.of(1) }],
    [{ a: 0 }, {}],
  ];
  t.is(new Set(different.map((documents) => hash(...documents))).size, different.length);
});

test("what a document cannot hold is not passed over", async (t) => {
  for (const value of [new Map(), new Uint16Array(1), () => 0]) {
    await t.throwsAsync(bytesOf({ value }, []), { instanceOf: TypeError });
  }
});
