// Writes src/generated/: the shaders, the WebAssembly kernel and its worker script, each as a string in a module.
// So the package needs no loader, and works in Node and under any bundler alike.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { buildSync } from 'esbuild';

function write(module, name, type, value) {
  mkdirSync('src/generated', { recursive: true });
  const source = `export const ${name}: ${type} = ${JSON.stringify(value, null, 1)};\n`;
  writeFileSync(`src/generated/${module}.ts`, `// Written by scripts/generate.js.\n${source}`);
}

// A shader goes by its file's name, whichever folder it is in.
const shaders = readdirSync('shaders', { recursive: true })
  .filter((path) => path.endsWith('.wgsl'))
  .sort()
  .map((path) => [basename(path, '.wgsl'), readFileSync(join('shaders', path), 'utf8')]);
const shaderNames = shaders.map(([name]) => `'${name}'`).join(' | ');
write('shaders', 'SHADERS', `Record<${shaderNames}, string>`, Object.fromEntries(shaders));

write('version', 'VERSION', 'string', JSON.parse(readFileSync('package.json', 'utf8')).version);

const options = { entryPoints: ['src/platform/worker.ts'], bundle: true, globalName: 'becsimWorker', write: false };
write('worker', 'WORKER_SOURCE', 'string', buildSync(options).outputFiles[0].text);

// Node 20 does not inline across WebAssembly functions, so the transform has Binaryen inline the small ones.
const inlineSmallFunctions = {
  afterCompile() {
    binaryen.setAlwaysInlineMaxSize(48);
  },
};
const flags =
  '-O3 --enable simd --runtime stub --noAssert --disableWarning 112 --use abort= --outFile kernel.wasm'.split(' ');
const { error } = await asc.main(['assembly/index.ts', ...flags], {
  stderr: process.stderr,
  transforms: [inlineSmallFunctions],
  writeFile: (_, bytes) => write('kernel', 'KERNEL_BASE64', 'string', Buffer.from(bytes).toString('base64')),
});
if (error) throw error;
