// The decoder's longest loops, as WebAssembly that keeps its values in registers, where the .NET runtime would interpret them.
// Each is the twin of the C# kernel that it names, and gets its parameters from BrowserKernels.cs. Counters are in bytes.
import { halved, lanes, link, loadByte, loadInteger, loop, minus, plus, procedure, shorts, times } from './assembler.js';

const multiplyAdd = (sum, a, b) => sum.set(lanes.add(sum, lanes.dot(a, b)));
const clamp = (value, least, most) => lanes.min(lanes.max(value, lanes.broadcast(least)), lanes.broadcast(most));

/** IPairLanes.Pair. */
function pair(first, second, shift, least, most) {
  const [low, high] = [first, second].map(sums => clamp(lanes.shiftRight(sums, shift), least, most));
  return lanes.or(lanes.and(low, lanes.broadcast(0xffff)), lanes.shiftLeft(high, 16));
}

/** ByteMatrix.Multiply, for one group of 32 outputs at a time. */
const multiply = procedure(6, ([inputs, inputCount, matrix, matrixRows, sums, sumCount], { integers, vectors }) => {
  const [output, at, weights] = integers(3);
  const [input, ...totals] = vectors(9);
  return loop(output, sumCount, 32,
    weights.set(plus(matrix, times(output, matrixRows))),
    totals.map(total => total.set(lanes.broadcast(0))),
    loop(at, times(inputCount, 2), 4,
      input.set(lanes.loadBroadcast(plus(inputs, at))),
      totals.map((total, index) => multiplyAdd(total, input, lanes.widenBytes(weights, 8 * index))),
      weights.advance(64)),
    totals.map((total, index) => lanes.store(sums, 16 * index, total)),
    sums.advance(128));
});

/** ConvolutionKernel.Apply, for eight positions of four outputs at a time. */
const convolve = procedure(11, ([above, middle, below, weights, starts, outputs, result, width, pitch, pairs, shift], make) => {
  const [x, output, line, weight, place] = make.integers(5);
  const [inputs, [both]] = [make.vectors(2), make.vectors(1)];
  const sums = [0, 1, 2, 3].map(() => make.vectors(2));
  const tap = column => [
    inputs.map((input, half) => input.set(lanes.load(place, 4 * column + 16 * half))),
    sums.map((halves, index) => [
      both.set(lanes.loadBroadcast(weight, 16 * column + 4 * index)),
      halves.map((sum, half) => multiplyAdd(sum, inputs[half], both)),
    ]),
  ];
  const store = (first, second) => [
    [0, 1].map(half => lanes.store(place, 16 * half, pair(first[half], second[half], shift, -0x8000, 0x7fff))),
    place.advance(pitch),
  ];
  return loop(x, times(width, 4), 32,
    weight.set(weights),
    loop(output, outputs, 4,
      sums.map((halves, index) => halves.map(sum => sum.set(lanes.loadBroadcast(plus(starts, times(output, 4)), 4 * index)))),
      [above, middle, below].map(row => loop(line, times(pairs, pitch), pitch,
        place.set(plus(plus(row, x), line)),
        [0, 1, 2].map(tap),
        weight.advance(48))),
      place.set(plus(plus(result, x), halved(times(output, pitch)))),
      store(sums[0], sums[1]),
      store(sums[2], sums[3])));
});

/** ConvolutionKernel.AddAndRectify. */
const addAndRectify = procedure(5, ([row, length, skipped, skippedLength, rectified], { integers }) => {
  const [at] = integers(1);
  const of = line => lanes.load(plus(line, at));
  return [
    loop(at, times(skippedLength, 4), 16, lanes.store(plus(row, at), 0, shorts.addSaturate(of(row), of(skipped)))),
    loop(at, times(length, 4), 16, lanes.store(plus(rectified, at), 0, shorts.max(of(row), lanes.broadcast(0)))),
  ];
});

/** RestorationKernel.Filter. Its five rows come first among the parameters, so a tap finds its own by number. */
const filter = procedure(15, ([, , middle, , , ...others], make) => {
  const [corrections, restored, length, own, weights, taps, across, down, shift, most] = others;
  const [x, tap, sideways, upright] = make.integers(4);
  const [even, odd, values, factor] = make.vectors(4);
  const add = (samples, weight) => [
    values.set(samples),
    factor.set(lanes.shiftLeft(lanes.broadcast(weight), 16)),
    multiplyAdd(odd, values, factor),
    multiplyAdd(even, values, lanes.shiftRightUnsigned(factor, 16)),
  ];
  const neighbour = way => lanes.load(way(plus(loadInteger(way(make.parameters, upright), 8), x), sideways));
  return loop(x, times(length, 2), 16,
    [even, odd].map(sum => sum.set(lanes.shiftLeft(lanes.broadcast(1), minus(shift, 1)))),
    add(lanes.load(plus(middle, x)), own),
    add(lanes.load(plus(corrections, x)), loadInteger(weights)),
    loop(tap, taps, 1,
      sideways.set(times(loadByte(plus(across, tap)), 2)),
      upright.set(times(loadByte(plus(down, tap)), 4)),
      add(shorts.add(neighbour(plus), neighbour(minus)), loadInteger(plus(weights, times(tap, 4)), 4))),
    lanes.store(plus(restored, x), 0, pair(even, odd, shift, minus(0, most), most)));
});

/** RgbKernel.ToPixels. */
const toPixels = procedure(11, ([luma, orange, purple, pixels, count, toGrey, toWarm, toOuter, toGreen, offset, shift], make) => {
  const [x] = make.integers(1);
  const [grey, warm, outer] = make.vectors(3);
  const scaled = (plane, factor) => lanes.multiply(lanes.widenShorts(plus(plane, x)), lanes.broadcast(factor));
  const packed = (...products) => products
    .map((product, channel) => lanes.shiftLeft(clamp(lanes.shiftRight(product, shift), 0, 255), 8 * channel))
    .reduce((a, b) => lanes.or(a, b));
  const rgb = packed(lanes.add(outer, warm), lanes.subtract(grey, scaled(purple, toGreen)), lanes.subtract(outer, warm));
  return loop(x, times(count, 2), 8,
    grey.set(lanes.add(scaled(luma, toGrey), lanes.broadcast(offset))),
    warm.set(scaled(orange, toWarm)),
    outer.set(lanes.add(grey, scaled(purple, toOuter))),
    lanes.store(pixels, 0, lanes.pickBytes(rgb, [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0])),
    pixels.advance(12));
});

/** Appends the loops to a module's table of functions, in the order of BrowserKernels.Loop, and returns the first one's place. */
export function install({ memory, __indirect_function_table: table }) {
  const loops = link([multiply, convolve, addAndRectify, filter, toPixels], memory);
  const first = table.grow(loops.length);
  loops.forEach((code, index) => table.set(first + index, code));
  return first;
}
