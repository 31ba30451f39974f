// Rebuilds every *.generated.ts from its C source, or only those whose path contains the argument.
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileWasm } from './llvm.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const [only = ''] = process.argv.slice(2);

for (const name of readdirSync(join(root, 'host'), { recursive: true, encoding: 'utf8' })) {
  const source = join(root, 'host', name);
  if (!source.endsWith('.simd.c') || !source.includes(only)) continue;
  const wasm = compileWasm(source, ['-msimd128']);
  writeFileSync(
    source.replace(/\.simd\.c$/, '.generated.ts'),
    `// Built from ${basename(source)} by "npm run blobs".\nexport const WASM_BASE64: string =\n  '${wasm.toString('base64')}';\n`,
  );
  console.log(`${name}: ${wasm.length} bytes`);
}
