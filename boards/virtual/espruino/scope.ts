import { GuestObject, type Script, ScriptError, type Value } from './values.ts';

export class Scope {
  readonly variables: GuestObject;
  readonly parent: Scope | undefined;
  readonly script: Script;
  /** Where `var` and function declarations go. */
  readonly functionScope: Scope;
  readonly self: Value;
  /** The arguments of the function whose scope this is. */
  args: Value[] | undefined;

  constructor(parts: {
    script: Script;
    self: Value;
    parent?: Scope;
    variables?: GuestObject;
    functionScope?: Scope;
  }) {
    this.variables = parts.variables ?? new GuestObject();
    this.parent = parts.parent;
    this.script = parts.script;
    this.functionScope = parts.functionScope ?? this;
    this.self = parts.self;
  }

  block(): Scope {
    return new Scope({
      script: this.script,
      self: this.self,
      parent: this,
      functionScope: this.functionScope,
    });
  }

  /** The same variables, for running other text. */
  running(script: Script): Scope {
    const { self, parent, variables, functionScope } = this;
    return new Scope({ script, self, parent, variables, functionScope });
  }

  /** The variables that hold a name, or failing that the global ones. */
  holder(name: string): GuestObject {
    let scope: Scope = this;
    while (scope.parent && !scope.variables.properties.has(name)) scope = scope.parent;
    return scope.variables;
  }

  declare(name: string, value: Value, constant = false): void {
    const { variables } = this;
    variables.properties.set(name, value);
    if (constant) constants.set(variables, (constants.get(variables) ?? new Set()).add(name));
    else constants.get(variables)?.delete(name);
  }

  assign(name: string, value: Value): void {
    const holder = this.holder(name);
    if (holder.properties.has(name) && constants.get(holder)?.has(name)) {
      throw new ScriptError('Assignment to a constant', 'TypeError');
    }
    holder.properties.set(name, value);
  }
}

const constants = new WeakMap<GuestObject, Set<string>>();
