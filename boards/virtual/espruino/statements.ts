/**
 * Espruino runs source text as it reads it. So nothing is hoisted, and a `for (let ...)` has one variable for
 * all its passes.
 */
import type {
  AnyNode,
  DoWhileStatement,
  ForInStatement,
  ForOfStatement,
  ForStatement,
  SwitchStatement,
  TryStatement,
  VariableDeclaration,
  WhileStatement,
} from 'acorn';
import type { Task } from '../clock.ts';
import { isTruthy } from './convert.ts';
import { evaluate, place } from './expressions.ts';
import { getMember, ownKeys } from './members.ts';
import { strictlyEqual } from './operators.ts';
import type { Realm } from './realm.ts';
import type { Scope } from './scope.ts';
import { Closure, Thrown, type Value } from './values.ts';

/** How a statement ended, if not by running on into the next. */
export type Exit = undefined | 'break' | 'continue' | { readonly returned: Value };

export function* executeAll(realm: Realm, nodes: readonly AnyNode[], scope: Scope): Task<Exit> {
  for (const node of nodes) {
    const exit = yield* execute(realm, node, scope);
    if (exit) return exit;
  }
  return undefined;
}

export function* execute(realm: Realm, node: AnyNode, scope: Scope): Task<Exit> {
  realm.chargeNode();
  if (realm.owesTime) yield* realm.settle();
  switch (node.type) {
    case 'EmptyStatement':
      return undefined;
    case 'ExpressionStatement':
      yield* evaluate(realm, node.expression, scope);
      return undefined;
    case 'VariableDeclaration':
      yield* declare(realm, node, scope);
      return undefined;
    case 'FunctionDeclaration':
      if (node.id) scope.functionScope.declare(node.id.name, new Closure(node, scope));
      return undefined;
    case 'BlockStatement':
      return yield* executeAll(realm, node.body, scope.block());
    case 'IfStatement': {
      const branch = isTruthy(yield* evaluate(realm, node.test, scope)) ? node.consequent : node.alternate;
      return branch ? yield* execute(realm, branch, scope) : undefined;
    }
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return yield* repeat(realm, node, scope.block());
    case 'ForInStatement':
    case 'ForOfStatement':
      return yield* iterate(realm, node, scope.block());
    case 'SwitchStatement':
      return yield* choose(realm, node, scope.block());
    case 'TryStatement':
      return yield* attempt(realm, node, scope);
    case 'BreakStatement':
      return 'break';
    case 'ContinueStatement':
      return 'continue';
    case 'ReturnStatement':
      return { returned: node.argument ? yield* evaluate(realm, node.argument, scope) : undefined };
    case 'ThrowStatement':
      throw new Thrown(yield* evaluate(realm, node.argument, scope));
    default:
      yield* evaluate(realm, node, scope);
      return undefined;
  }
}

function* declare(realm: Realm, { kind, declarations }: VariableDeclaration, scope: Scope): Task {
  const home = kind === 'var' ? scope.functionScope : scope;
  for (const { id, init } of declarations) {
    if (id.type !== 'Identifier') continue;
    if (!home.variables.properties.has(id.name)) home.declare(id.name, undefined);
    if (init) home.declare(id.name, yield* evaluate(realm, init, scope), kind === 'const');
  }
}

function* repeat(
  realm: Realm,
  node: ForStatement | WhileStatement | DoWhileStatement,
  scope: Scope,
): Task<Exit> {
  if (node.type === 'ForStatement' && node.init) yield* execute(realm, node.init, scope);
  for (let tested = node.type !== 'DoWhileStatement'; ; tested = true) {
    if (tested && node.test && !isTruthy(yield* evaluate(realm, node.test, scope))) return undefined;
    const exit = yield* execute(realm, node.body, scope);
    if (exit && exit !== 'continue') return exit === 'break' ? undefined : exit;
    if (node.type === 'ForStatement' && node.update) yield* evaluate(realm, node.update, scope);
  }
}

function* iterate(realm: Realm, node: ForInStatement | ForOfStatement, scope: Scope): Task<Exit> {
  const { left } = node;
  const collection = yield* evaluate(realm, node.right, scope);
  for (const key of ownKeys(collection)) {
    const value = node.type === 'ForInStatement' ? key : getMember(realm, collection, key);
    if (left.type === 'VariableDeclaration') {
      const { id } = left.declarations[0];
      if (id.type === 'Identifier')
        (left.kind === 'var' ? scope.functionScope : scope).declare(id.name, value);
    } else (yield* place(realm, left, scope)).set(value);
    const exit = yield* execute(realm, node.body, scope);
    if (exit && exit !== 'continue') return exit === 'break' ? undefined : exit;
  }
  return undefined;
}

function* choose(realm: Realm, { discriminant, cases }: SwitchStatement, scope: Scope): Task<Exit> {
  const value = yield* evaluate(realm, discriminant, scope);
  let matched = false;
  for (const { test, consequent } of cases) {
    matched ||= !test || strictlyEqual(value, yield* evaluate(realm, test, scope));
    const exit = matched ? yield* executeAll(realm, consequent, scope) : undefined;
    if (exit) return exit === 'break' ? undefined : exit;
  }
  return undefined;
}

function* attempt(realm: Realm, { block, handler, finalizer }: TryStatement, scope: Scope): Task<Exit> {
  function* guarded(body: AnyNode, inner: Scope): Task<Exit | Thrown> {
    try {
      return yield* execute(realm, body, inner);
    } catch (error) {
      return realm.catchable(error);
    }
  }
  let outcome = yield* guarded(block, scope);
  if (outcome instanceof Thrown && handler) {
    const inner = scope.block();
    if (handler.param?.type === 'Identifier') inner.declare(handler.param.name, outcome.value);
    outcome = yield* guarded(handler.body, inner);
  }
  outcome = (finalizer ? yield* execute(realm, finalizer, scope) : undefined) ?? outcome;
  if (outcome instanceof Thrown) throw outcome;
  return outcome;
}
