/**
 * The guest's values. Every object is one of these classes and keeps its properties in a Map, so no lookup can
 * ever reach an object of the host.
 */
import type { Function as FunctionNode } from 'acorn';
import { fromBytes } from '../bytes.ts';
import type { Task } from '../clock.ts';
import type { Memory } from '../esp32/memory.ts';
import type { Scope } from './scope.ts';

export type Value = undefined | null | boolean | number | string | GuestObject;

export class GuestObject {
  readonly properties = new Map<string, Value>();
  prototype: GuestObject | undefined;
  /** Built-ins live in flash, and take none of the interpreter's memory. */
  builtIn = false;

  constructor(properties: Record<string, Value> = {}, prototype?: GuestObject) {
    for (const key in properties) this.properties.set(key, properties[key]);
    this.prototype = prototype;
  }

  /** This object or the nearest of its prototypes that has the property. */
  owner(key: string): GuestObject | undefined {
    let object: GuestObject | undefined = this;
    while (object && !object.properties.has(key)) object = object.prototype;
    return object;
  }

  get(key: string): Value {
    return this.owner(key)?.properties.get(key);
  }
}

export class GuestArray extends GuestObject {
  readonly items: Value[];

  constructor(items: Value[]) {
    super();
    this.items = items;
  }
}

/** Text being run, and whether it is run straight from flash. */
export interface Script {
  readonly text: string;
  readonly inFlash: boolean;
}

export class Closure extends GuestObject {
  readonly node: FunctionNode;
  readonly scope: Scope;

  constructor(node: FunctionNode, scope: Scope) {
    super();
    this.node = node;
    this.scope = scope;
  }

  get text(): string {
    return this.scope.script.text.slice(this.node.start, this.node.end);
  }
}

// biome-ignore lint/suspicious/noConfusingVoidType: a built-in with no result gives the guest undefined
export type Result = Value | void;
export type Native = (args: Value[], self: Value) => Result | Task<Result>;

export class NativeFunction extends GuestObject {
  readonly run: Native;
  /** What it keeps alive, as `bind` does. */
  readonly holds: readonly Value[];

  constructor(run: Native, holds: readonly Value[] = []) {
    super();
    this.run = run;
    this.holds = holds;
  }
}

/** The bytes behind a buffer. They get an address in the chip's memory only when the program asks for one. */
export class Bytes {
  readonly length: number;
  /** False for flash, and for memory that the program only points at. */
  readonly takesVariables: boolean;
  address = 0;
  private data: Uint8Array | Memory;

  constructor(data: Uint8Array | Memory, length: number, takesVariables = true) {
    this.data = data;
    this.length = length;
    this.takesVariables = takesVariables;
  }

  static at(memory: Memory, address: number, length: number): Bytes {
    const bytes = new Bytes(memory, length, false);
    bytes.address = address;
    return bytes;
  }

  get(index: number): number {
    const { data } = this;
    return data instanceof Uint8Array ? data[index] : data.read(this.address + index, 1);
  }

  set(index: number, byte: number): void {
    const { data } = this;
    if (data instanceof Uint8Array) data[index] = byte;
    else data.write(this.address + index, 1, byte);
  }

  copy(): Uint8Array {
    const { data, length } = this;
    return data instanceof Uint8Array ? data.slice() : new Uint8Array(length).map((_, i) => this.get(i));
  }

  moveTo(memory: Memory, address: number): void {
    const content = this.copy();
    this.data = memory;
    this.address = address;
    content.forEach((byte, i) => void this.set(i, byte));
  }
}

/** A string that is flat, or that points into memory or flash. To the guest it is a string like any other. */
export class BackedString extends GuestObject {
  readonly bytes: Bytes;

  constructor(bytes: Bytes) {
    super();
    this.bytes = bytes;
  }

  get text(): string {
    return fromBytes(this.bytes.copy());
  }
}

/** An error on its way to becoming one of the guest's Error objects. */
export class ScriptError extends Error {
  readonly type: string;

  constructor(message: string, type = 'Error') {
    super(message);
    this.type = type;
  }
}

/** A value that the guest has thrown. */
export class Thrown {
  readonly value: Value;

  constructor(value: Value) {
    this.value = value;
  }
}

/** Stops the guest's code, which cannot catch it. */
export class OutOfMemory extends Error {}

export function isFunction(value: Value): value is Closure | NativeFunction {
  return value instanceof Closure || value instanceof NativeFunction;
}

export function isString(value: Value): value is string | BackedString {
  return typeof value === 'string' || value instanceof BackedString;
}

/** A field of an options object, which may itself be missing. */
export function option(options: Value, key: string): Value {
  return options instanceof GuestObject ? options.get(key) : undefined;
}
