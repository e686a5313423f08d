// Just enough of WebAssembly's binary format to write a few loops. Code is a nested array of bytes, operands first.
const [int32, vector128] = [0x7f, 0x7b];

const unsigned = value => (value < 128 ? [value] : [128 | (value & 127), unsigned(value >> 7)]);
const signed = value => (value >= -64 && value < 64 ? [value & 127] : [128 | (value & 127), signed(value >> 7)]);
const list = items => [unsigned(items.length), items];
const sized = code => list(code.flat(Infinity));
const text = name => list([...new TextEncoder().encode(name)]);

/** An operand is code, or a number that stands for a constant. */
const operand = value => (typeof value === 'number' ? [0x41, signed(value)] : value);
const scalar = opcode => (...operands) => [operands.map(operand), opcode];
const simd = opcode => scalar([0xfd, unsigned(opcode)]);
const load = opcode => (address, offset = 0) => [address, 0xfd, opcode, 0, unsigned(offset)];

export const [plus, minus, times] = [0x6a, 0x6b, 0x6c].map(scalar);
export const halved = value => scalar(0x75)(value, 1);
export const loadInteger = (address, offset = 0) => [address, 0x28, 0, unsigned(offset)];
export const loadByte = address => [address, 0x2c, 0, 0];

/** Vectors of eight 16-bit lanes. */
export const shorts = { add: simd(0x8e), addSaturate: simd(0x8f), max: simd(0x98) };

/** Vectors of four 32-bit lanes, each a sum or a pair of 16-bit values. */
export const lanes = {
  load: load(0x00),
  widenBytes: load(0x01),
  widenShorts: load(0x03),
  loadBroadcast: load(0x09),
  store: (address, offset, value) => [address, value, 0xfd, 0x0b, 0, unsigned(offset)],
  broadcast: simd(0x11),
  add: simd(0xae),
  subtract: simd(0xb1),
  multiply: simd(0xb5),
  dot: simd(0xba),
  shiftLeft: simd(0xab),
  shiftRight: simd(0xac),
  shiftRightUnsigned: simd(0xad),
  min: simd(0xb6),
  max: simd(0xb8),
  and: simd(0x4e),
  or: simd(0x50),
  pickBytes: (value, places) => [value, 0xfd, 0x0c, places, 0xfd, 0x0e],
};

/** A variable is the code that reads it, and has the code that changes it. */
function variable(index) {
  const get = [0x20, unsigned(index)];
  const set = value => [operand(value), 0x21, unsigned(index)];
  return Object.assign(get, { set, advance: step => set(plus(get, step)) });
}

/** Runs a body with a counter at 0, step, 2 × step and so on, while that is below an end. */
export const loop = (counter, end, step, ...body) => [
  counter.set(0), 0x02, 0x40, 0x03, 0x40,
  counter, operand(end), 0x4e, 0x0d, 1,
  body, counter.advance(step), 0x0c, 0,
  0x0b, 0x0b,
];

/** A function of the address of some integers. `write` gets those as variables, and the means to make more. */
export function procedure(count, write) {
  const types = [];
  const declare = type => length => Array.from({ length }, () => variable(types.push([1, type])));
  const make = { parameters: variable(0), integers: declare(int32), vectors: declare(vector128) };
  const given = make.integers(count);
  const code = [given.map((value, index) => value.set(loadInteger(make.parameters, 4 * index))), write(given, make)];
  return sized([list(types), code, 0x0b]);
}

/** Compiles procedures that work in another module's memory. */
export function link(procedures, memory) {
  const section = (id, items) => [id, sized(list(items))];
  const bytes = [
    0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0,
    section(1, [[0x60, list([int32]), 0]]),
    section(2, [[text('host'), text('memory'), 0x02, 0, 0]]),
    section(3, procedures.map(() => 0)),
    section(7, procedures.map((_, index) => [text(`${index}`), 0, index])),
    section(10, procedures),
  ];
  const module = new WebAssembly.Module(new Uint8Array(bytes.flat(Infinity)));
  return Object.values(new WebAssembly.Instance(module, { host: { memory } }).exports);
}
