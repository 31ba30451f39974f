/** JSON that also carries byte arrays. */

export const formatWire = (value: unknown): string =>
  JSON.stringify(value, (_, member) => (member instanceof Uint8Array ? { $bytes: [...member] } : member));

export const parseWire = <Value>(text: string): Value =>
  JSON.parse(text, (_, member) => (member?.$bytes ? Uint8Array.from(member.$bytes) : member));
