/** Estimates how many of Espruino's 14-byte variables the reachable values would take. */
import { View } from './buffers.ts';
import { Scope } from './scope.ts';
import {
  BackedString,
  Bytes,
  Closure,
  GuestArray,
  GuestObject,
  NativeFunction,
  type Value,
} from './values.ts';

export const VARIABLE_BYTES = 14;
/** A string's variables hold characters and a link. A name's first variable holds only four characters. */
const CHARACTERS_PER_VARIABLE = 12;
const NAME_CHARACTERS = 4;

export const stringVariables = (length: number): number => Math.ceil(length / CHARACTERS_PER_VARIABLE) || 1;
export const flatVariables = (length: number): number => 1 + Math.ceil(length / VARIABLE_BYTES);

type Item = Value | Scope | Bytes;

export function takeCensus(roots: Iterable<Item>): { variables: number; reached: ReadonlySet<Item> } {
  const reached = new Set<Item>();
  let variables = 0;
  const reach = (item: Item): void => {
    // A small integer or a boolean lives inside its name. Equal strings are taken to be shared.
    if (typeof item === 'number') variables += Number((item << 16) >> 16 !== item);
    else if (item !== undefined && typeof item !== 'boolean') reached.add(item);
  };
  for (const root of roots) reach(root);
  for (const item of reached) {
    if (typeof item === 'string') variables += stringVariables(item.length);
    else if (item instanceof Bytes) variables += item.takesVariables ? flatVariables(item.length) : 1;
    else if (item instanceof Scope) [item.variables, item.parent, item.self].forEach(reach);
    else if (item instanceof GuestObject && !item.builtIn) {
      variables++;
      for (const [key, value] of item.properties) {
        variables += 1 + Math.ceil(Math.max(0, key.length - NAME_CHARACTERS) / CHARACTERS_PER_VARIABLE);
        reach(value);
      }
      reach(item.prototype);
      if (item instanceof GuestArray) {
        item.items.forEach((value) => {
          variables++;
          reach(value);
        });
      } else if (item instanceof View || item instanceof BackedString) reach(item.bytes);
      else if (item instanceof NativeFunction) item.holds.forEach(reach);
      else if (item instanceof Closure) {
        const { node, scope } = item;
        variables +=
          2 + node.params.length + (scope.script.inFlash ? 1 : stringVariables(node.end - node.start));
        reach(scope);
      }
    }
  }
  return { variables, reached };
}
