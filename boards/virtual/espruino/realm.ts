import type { Task } from '../clock.ts';
import { flatVariables, stringVariables, takeCensus } from './census.ts';
import { toText } from './convert.ts';
import { evaluate } from './expressions.ts';
import { lengthOf } from './members.ts';
import { typeOf } from './operators.ts';
import { Scope } from './scope.ts';
import { execute, executeAll } from './statements.ts';
import { parseScript } from './syntax.ts';
import {
  BackedString,
  Bytes,
  Closure,
  GuestObject,
  type Native,
  NativeFunction,
  OutOfMemory,
  ScriptError,
  Thrown,
  type Value,
} from './values.ts';

/** Estimates for an interpreter that is compiled with -Og and runs from flash. None has been measured. */
const NODE_US = 15;
const SOURCE_CHARACTER_US = 1;
const BUILT_IN_ELEMENT_US = 0.5;
/** The hardware catches up at least this often, and before every call of a built-in. */
const MAX_DEBT_US = 500;
/** Stands for the interpreter's stack of 25000 bytes. */
const MAX_CALL_DEPTH = 50;

export interface RealmOptions {
  readonly totalVariables: number;
  /** Told of JavaScript that Espruino lacks or that is not modelled. */
  readonly report: (message: string) => void;
}

/** The JavaScript world from one `reset()` to the next. */
export class Realm {
  readonly builtIns = builtIn(new GuestObject());
  readonly global = new GuestObject({}, this.builtIns);
  readonly totalVariables: number;
  readonly report: RealmOptions['report'];
  /** What keeps values alive beside the global variables, such as the timers. */
  readonly roots: (() => Iterable<Value>)[] = [];
  /** The scope of the latest call, which `eval` runs in. */
  callerScope = new Scope({
    script: { text: '', inFlash: false },
    self: this.global,
    variables: this.global,
  });
  private readonly globalScope = this.callerScope;
  private readonly prototypes = new Map<string, GuestObject>();
  private readonly frames: Scope[] = [];
  private depth = 0;
  private debtUs = 0;
  /** How much more can be made before memory needs counting again. */
  private credit = 0;

  constructor({ totalVariables, report }: RealmOptions) {
    this.totalVariables = totalVariables;
    this.report = report;
  }

  /** Adds built-in functions and values to an object. */
  define(members: Record<string, Native | Value>, target = builtIn(new GuestObject())): GuestObject {
    for (const [name, member] of Object.entries(members)) {
      target.properties.set(
        name,
        typeof member === 'function' ? builtIn(new NativeFunction(member)) : member,
      );
    }
    return target;
  }

  defineClass(name: string, create: Native, methods: Record<string, Native | Value> = {}): GuestObject {
    const type = builtIn(new NativeFunction(create));
    this.builtIns.properties.set(name, type);
    return this.define({ prototype: this.define(methods, this.prototype(name)) }, type);
  }

  prototype(name: string): GuestObject {
    const known = this.prototypes.get(name);
    if (known) return known;
    const prototype = builtIn(new GuestObject({}, name === 'Object' ? undefined : this.prototype('Object')));
    this.prototypes.set(name, prototype);
    return prototype;
  }

  /** Runs source text, and returns the value of its last statement if that is an expression. */
  *run(source: Value, outer = this.globalScope): Task<Value> {
    const text = toText(source);
    this.debtUs += text.length * SOURCE_CHARACTER_US;
    const { program, problems } = parseScript(text);
    if (!program || problems.length > 0) {
      const { line, message } = problems[0];
      if (program) this.report(`Line ${line}: ${message}.`);
      throw new ScriptError(message, 'SyntaxError');
    }
    const scope = outer.running({
      text,
      inFlash: source instanceof BackedString && !source.bytes.takesVariables,
    });
    let value: Value;
    for (const node of program.body) {
      if (node.type === 'ExpressionStatement') value = yield* evaluate(this, node.expression, scope);
      else if (node.type !== 'EmptyStatement') {
        value = undefined;
        if (yield* execute(this, node, scope)) break;
      }
    }
    return value;
  }

  *call(target: Value, args: Value[] = [], self: Value = undefined): Task<Value> {
    if (this.depth >= MAX_CALL_DEPTH)
      throw new ScriptError('Too much recursion - the stack is about to overflow');
    this.depth++;
    try {
      if (target instanceof Closure) return yield* this.callClosure(target, args, self);
      if (!(target instanceof NativeFunction)) {
        throw new ScriptError(`Expecting a function to call, got ${typeOf(target)}`);
      }
      yield* this.settle();
      const outcome = target.run(args, self);
      const isTask = typeof outcome === 'object' && outcome !== null && !(outcome instanceof GuestObject);
      const result = (isTask ? yield* outcome : outcome) as Value;
      for (const value of [...args, result]) this.chargeElements(lengthOf(value) ?? 0);
      return this.made(result);
    } finally {
      this.depth--;
    }
  }

  /** What a `catch` block sees of an error. Throws it again if the guest may not catch it. */
  catchable(error: unknown): Thrown {
    if (error instanceof Thrown) return error;
    // A RangeError is the host's own stack running out, on source or data that is nested too deeply.
    if (!(error instanceof ScriptError || error instanceof RangeError)) throw error;
    return new Thrown(this.error(error instanceof ScriptError ? error.type : 'Error', error.message));
  }

  error(type: string, message: Value): GuestObject {
    return new GuestObject({ message, type }, this.prototype(type));
  }

  chargeNode(): void {
    this.debtUs += NODE_US;
    this.credit -= 0.25;
  }

  chargeElements(count: number): void {
    this.debtUs += count * BUILT_IN_ELEMENT_US;
  }

  get owesTime(): boolean {
    return this.debtUs > MAX_DEBT_US;
  }

  /** Lets the time pass that the interpreter has used. */
  *settle(): Task {
    this.reserve(0);
    const { debtUs } = this;
    this.debtUs = 0;
    if (debtUs > 0) yield debtUs;
  }

  /** Checks that there is memory for a value that has just been made. */
  made(value: Value): Value {
    if (typeof value === 'string') this.reserve(stringVariables(value.length));
    return value;
  }

  newBytes(content: Uint8Array | number): Bytes {
    const length = typeof content === 'number' ? content : content.length;
    this.reserve(flatVariables(length));
    return new Bytes(typeof content === 'number' ? new Uint8Array(length) : content, length);
  }

  census(): ReturnType<typeof takeCensus> {
    return takeCensus([this.global, ...this.frames, ...this.roots.flatMap((root) => [...root()])]);
  }

  private reserve(variables: number): void {
    this.credit -= variables;
    if (this.credit >= 0) return;
    const free = this.totalVariables - this.census().variables - variables;
    // A full memory still leaves room for the few words that would empty it.
    this.credit = Math.max(free, 50);
    if (free < 0) throw new OutOfMemory();
  }

  private *callClosure(closure: Closure, args: Value[], self: Value): Task<Value> {
    const { node, scope: parent } = closure;
    const isArrow = node.type === 'ArrowFunctionExpression';
    const scope = new Scope({
      script: parent.script,
      parent,
      self: isArrow ? parent.self : (self ?? this.global),
    });
    scope.args = args;
    if (node.id && node.type === 'FunctionExpression') scope.declare(node.id.name, closure);
    node.params.forEach((parameter, i) => {
      if (parameter.type === 'Identifier') scope.declare(parameter.name, args[i]);
    });
    this.frames.push(scope);
    try {
      if (this.owesTime) yield* this.settle();
      if (node.body.type !== 'BlockStatement') return yield* evaluate(this, node.body, scope);
      const exit = yield* executeAll(this, node.body.body, scope);
      return typeof exit === 'object' ? exit.returned : undefined;
    } finally {
      this.frames.pop();
    }
  }
}

function builtIn<T extends GuestObject>(object: T): T {
  object.builtIn = true;
  return object;
}
