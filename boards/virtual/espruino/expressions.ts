import type { AnyNode, CallExpression, MemberExpression, NewExpression } from 'acorn';
import type { Task } from '../clock.ts';
import { isTruthy, toNumber, toText } from './convert.ts';
import { toByteString } from './json.ts';
import { deleteMember, getMember, hasMember, isInstance, setMember } from './members.ts';
import { reportMissingGlobal, reportMissingMethod } from './missing.ts';
import { BINARY, UNARY } from './operators.ts';
import type { Realm } from './realm.ts';
import type { Scope } from './scope.ts';
import { Closure, GuestArray, GuestObject, isFunction, ScriptError, type Value } from './values.ts';

/** Somewhere that can be assigned to. */
interface Place {
  get(): Value;
  set(value: Value): void;
}

export function* evaluate(realm: Realm, node: AnyNode, scope: Scope): Task<Value> {
  realm.chargeNode();
  switch (node.type) {
    case 'Literal':
      return typeof node.value === 'string' ? toByteString(node.value) : (node.value as Value);
    case 'Identifier':
      return lookUp(realm, node.name, scope);
    case 'ThisExpression':
      return scope.self;
    case 'MemberExpression':
      return getMember(realm, yield* evaluate(realm, node.object, scope), yield* keyOf(realm, node, scope));
    case 'CallExpression':
      return yield* call(realm, node, scope);
    case 'NewExpression':
      return yield* construct(realm, node, scope);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return new Closure(node, scope);
    case 'ArrayExpression':
      return new GuestArray(yield* evaluateAll(realm, node.elements, scope));
    case 'ObjectExpression': {
      const object = new GuestObject();
      for (const property of node.properties) {
        if (property.type !== 'Property') continue;
        const { key, value } = property;
        const name = key.type === 'Identifier' ? key.name : toText(yield* evaluate(realm, key, scope));
        object.properties.set(name, yield* evaluate(realm, value, scope));
      }
      return object;
    }
    case 'TemplateLiteral': {
      let text: Value = '';
      for (const [i, { value }] of node.quasis.entries()) {
        text = BINARY['+'](text, toByteString(value.cooked ?? ''));
        if (i < node.expressions.length)
          text = BINARY['+'](text, yield* evaluate(realm, node.expressions[i], scope));
      }
      return text;
    }
    case 'SequenceExpression':
      return (yield* evaluateAll(realm, node.expressions, scope)).at(-1);
    case 'ConditionalExpression': {
      const holds = isTruthy(yield* evaluate(realm, node.test, scope));
      return yield* evaluate(realm, holds ? node.consequent : node.alternate, scope);
    }
    case 'LogicalExpression': {
      const left = yield* evaluate(realm, node.left, scope);
      const settled =
        node.operator === '??'
          ? left !== undefined && left !== null
          : isTruthy(left) === (node.operator === '||');
      return settled ? left : yield* evaluate(realm, node.right, scope);
    }
    case 'BinaryExpression': {
      const left = yield* evaluate(realm, node.left, scope);
      const right = yield* evaluate(realm, node.right, scope);
      if (node.operator === 'in') return hasMember(realm, right, left);
      if (node.operator === 'instanceof') return isInstance(realm, left, right);
      return realm.made(BINARY[node.operator](left, right));
    }
    case 'UnaryExpression': {
      const { operator, argument } = node;
      if (operator === 'delete') return yield* remove(realm, argument, scope);
      const undeclared = argument.type === 'Identifier' && !isDeclared(argument.name, scope);
      if (operator === 'typeof' && undeclared) return 'undefined';
      return UNARY[operator](yield* evaluate(realm, argument, scope));
    }
    case 'UpdateExpression': {
      const target = yield* place(realm, node.argument, scope);
      const before = toNumber(target.get());
      const after = node.operator === '++' ? before + 1 : before - 1;
      target.set(after);
      return node.prefix ? after : before;
    }
    case 'AssignmentExpression': {
      const target = yield* place(realm, node.left, scope);
      const right = yield* evaluate(realm, node.right, scope);
      // Unlike standard JavaScript, Espruino reads the left side of += only after evaluating the right.
      const value =
        node.operator === '=' ? right : realm.made(BINARY[node.operator.slice(0, -1)](target.get(), right));
      target.set(value);
      return value;
    }
    default:
      throw new ScriptError(`Unexpected ${node.type}`, 'SyntaxError');
  }
}

export function* place(realm: Realm, node: AnyNode, scope: Scope): Task<Place> {
  if (node.type === 'Identifier') {
    return { get: () => lookUp(realm, node.name, scope), set: (value) => scope.assign(node.name, value) };
  }
  if (node.type !== 'MemberExpression') throw new ScriptError('Unable to assign value to non-reference');
  const object = yield* evaluate(realm, node.object, scope);
  const key = yield* keyOf(realm, node, scope);
  return { get: () => getMember(realm, object, key), set: (value) => setMember(object, key, value) };
}

function isDeclared(name: string, scope: Scope): boolean {
  return name === 'arguments' || scope.holder(name).owner(name) !== undefined;
}

function lookUp(realm: Realm, name: string, scope: Scope): Value {
  const owner = scope.holder(name).owner(name);
  if (owner) return owner.properties.get(name);
  if (name === 'arguments') return new GuestArray([...(scope.functionScope.args ?? [])]);
  reportMissingGlobal(realm, name);
  throw new ScriptError(`"${name}" is not defined`, 'ReferenceError');
}

function* keyOf(realm: Realm, { computed, property }: MemberExpression, scope: Scope): Task<Value> {
  return !computed && property.type === 'Identifier'
    ? property.name
    : yield* evaluate(realm, property, scope);
}

function* evaluateAll(realm: Realm, nodes: readonly (AnyNode | null)[], scope: Scope): Task<Value[]> {
  const values: Value[] = [];
  for (const node of nodes) values.push(node ? yield* evaluate(realm, node, scope) : undefined);
  return values;
}

function* remove(realm: Realm, node: AnyNode, scope: Scope): Task<Value> {
  if (node.type === 'Identifier') return deleteMember(scope.holder(node.name), node.name);
  if (node.type !== 'MemberExpression') return false;
  return deleteMember(yield* evaluate(realm, node.object, scope), yield* keyOf(realm, node, scope));
}

function* call(
  realm: Realm,
  { callee, arguments: argumentNodes }: CallExpression,
  scope: Scope,
): Task<Value> {
  let self: Value;
  let target: Value;
  if (callee.type === 'MemberExpression') {
    self = yield* evaluate(realm, callee.object, scope);
    const key = yield* keyOf(realm, callee, scope);
    target = getMember(realm, self, key);
    if (target === undefined) {
      reportMissingMethod(realm, self, toText(key));
      throw new ScriptError(`Function "${toText(key)}" not found!`);
    }
  } else target = yield* evaluate(realm, callee, scope);
  const args = yield* evaluateAll(realm, argumentNodes, scope);
  realm.callerScope = scope;
  return yield* realm.call(target, args, self);
}

function* construct(realm: Realm, node: NewExpression, scope: Scope): Task<Value> {
  const type = yield* evaluate(realm, node.callee, scope);
  if (!isFunction(type)) throw new ScriptError('Constructor should be a function');
  const args = yield* evaluateAll(realm, node.arguments, scope);
  const prototype = getMember(realm, type, 'prototype');
  const instance = new GuestObject({}, prototype instanceof GuestObject ? prototype : undefined);
  const result = yield* realm.call(type, args, instance);
  return result instanceof GuestObject || !(type instanceof Closure) ? result : instance;
}
