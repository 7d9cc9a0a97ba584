import test from "ava";
import { TextReader } from "@adj/fortran";

test("a file that is read in stretches gives the lines of the whole, with their numbers", (t) => {
  const count = 9000;
  const line = (n) => `${n} ${"x".repeat(n % 2000)}`;
  const bytes = Buffer.from(Array.from({ length: count }, (_, n) => `${line(n)}\r\n# remark\r\n`).join(""));
  let longest = 0;
  const read = (position, length) => {
    longest = Math.max(longest, length);
    return bytes.subarray(position, position + length);
  };
  const reader = new TextReader({ size: bytes.length, read }, "large");
  const wrong = [];
  for (let n = 0; n < count; n++) {
    const [seen, taken] = [reader.peek(), reader.line("a line")];
    if (seen.text !== line(n) || taken.text !== line(n) || taken.place.line !== 2 * n + 1) wrong.push(n);
  }
  t.deepEqual(wrong, []);
  t.true(reader.atEnd);
  t.true(longest < bytes.length / 1.9);
});
