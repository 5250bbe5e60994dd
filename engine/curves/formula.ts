// Formulas are parsed to a tree and interpreted, with arithmetic and these names only. They cannot run code.
import jsep from 'jsep';
import { extent } from '../dsp/math.ts';
import { InputError, messageOf } from '../errors.ts';
import { fitHandles, samplePlaces, type Span } from './fit.ts';
import type { Handle } from './spline.ts';

type Formula = (x: number) => number;
type Operation = (...operands: number[]) => number;

const LONGEST = 500;
const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);
const FUNCTIONS = new Map<string, Operation>(
  (
    ['abs', 'sign', 'sqrt', 'exp', 'log', 'sin', 'cos', 'tan', 'atan', 'tanh', 'min', 'max', 'pow'] as const
  ).map((name) => [name, Math[name]]),
);
const SEVERAL: Operation[] = [Math.min, Math.max];
const OPERATORS = new Map<string, Operation>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['^', (a, b) => a ** b],
  ['<', (a, b) => Number(a < b)],
  ['>', (a, b) => Number(a > b)],
  ['<=', (a, b) => Number(a <= b)],
  ['>=', (a, b) => Number(a >= b)],
]);

jsep.addBinaryOp('^', 11, true);

function compile(expression: jsep.Expression, variable: string): Formula {
  const node = expression as jsep.CoreExpression;
  const part = (child: jsep.Expression): Formula => compile(child, variable);
  if (node.type === 'Literal' && typeof node.value === 'number') return () => node.value as number;
  if (node.type === 'Identifier') {
    if (node.name === variable) return (x) => x;
    const constant = CONSTANTS.get(node.name);
    if (constant !== undefined) return () => constant;
    throw new InputError(`The formula uses "${node.name}"; its only variable is ${variable}.`);
  }
  if (node.type === 'UnaryExpression' && '+-'.includes(node.operator)) {
    const operand = part(node.argument);
    return node.operator === '-' ? (x) => -operand(x) : operand;
  }
  // The parser binds a sign more tightly than a power; in mathematics −q² is negative.
  if (node.type === 'BinaryExpression' && node.operator === '^' && node.left.type === 'UnaryExpression') {
    const sign = node.left as jsep.UnaryExpression;
    return part({ ...sign, argument: { ...node, left: sign.argument } });
  }
  if (node.type === 'BinaryExpression' && OPERATORS.has(node.operator)) {
    const operate = OPERATORS.get(node.operator) as Operation;
    const [left, right] = [part(node.left), part(node.right)];
    return (x) => operate(left(x), right(x));
  }
  if (node.type === 'ConditionalExpression') {
    const [test, yes, no] = [node.test, node.consequent, node.alternate].map(part);
    return (x) => (test(x) ? yes(x) : no(x));
  }
  if (node.type === 'CallExpression' && node.callee.type === 'Identifier') {
    const call = FUNCTIONS.get(node.callee.name as string);
    if (!call) throw new InputError(`The formula's functions are ${[...FUNCTIONS.keys()].join(', ')}.`);
    if (node.arguments.length !== call.length && !(SEVERAL.includes(call) && node.arguments.length > 1))
      throw new InputError(
        `${call.name} takes ${call.length === 1 ? 'one value' : 'two values'}, not ${node.arguments.length}.`,
      );
    const operands = node.arguments.map(part);
    return (x) => call(...operands.map((operand) => operand(x)));
  }
  throw new InputError(
    `Write one formula in ${variable} with numbers, + − * / ^ and brackets, such as 2*${variable}.`,
  );
}

export function parseFormula(text: string, variable: string): Formula {
  if (text.length > LONGEST) throw new InputError(`A formula may have at most ${LONGEST} characters.`);
  const plain = text
    .replaceAll('−', '-')
    .replaceAll('**', '^')
    // The tree forgets brackets, so this keeps (−q)² apart from −q².
    .replace(/\(\s*-/g, '(0-');
  let tree: jsep.Expression;
  try {
    tree = jsep(plain);
  } catch (error) {
    throw new InputError(`The formula cannot be read: ${messageOf(error).replace(/ at character \d+/, '')}.`);
  }
  return compile(tree, variable);
}

/** Handles that follow a formula in q from `from` to `to`. */
export function handlesFromFormula(text: string, from: number, to: number): Handle[] {
  const formula = parseFormula(text, 'q');
  const at = (q: number): number => {
    const value = formula(q);
    if (Math.abs(value) < 1e9) return value;
    throw new InputError(`The formula has no finite value at q = ${q.toPrecision(3)}.`);
  };
  const span: Span = { from, to, at };
  const [low, high] = extent(samplePlaces(span, 200).map(at));
  return fitHandles([span], 1e-4 * (high - low));
}
