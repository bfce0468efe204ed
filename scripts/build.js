// Builds dist/: the library and the command line with their types, and the demo.
// npx runs this before every command in a checkout, so it does nothing if no source has changed.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const STAMP = 'src/generated/built-from';
const SOURCES = ['assembly', 'demo', 'scripts', 'shaders', 'src'];

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

const inputs = [...SOURCES.flatMap(filesIn), 'package.json', 'tsconfig.json', 'tsconfig.build.json'];
const hash = createHash('sha256');
for (const path of inputs.filter((input) => dirname(input) !== join('src', 'generated')).sort()) {
  hash.update(path).update(readFileSync(path));
}
const stamp = hash.digest('hex');

/** Drops the declarations that no entry point's types lead to. */
function pruneTypes() {
  const needed = new Set([join('dist', 'index.d.ts'), join('dist', 'node', 'index.d.ts')]);
  for (const path of needed) {
    for (const [, target] of readFileSync(path, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
      needed.add(join(dirname(path), `${target}.d.ts`));
    }
  }
  for (const path of filesIn('dist')) if (path.endsWith('.d.ts') && !needed.has(path)) rmSync(path);
}

/** Loading some 250 modules one by one would take most of a short command's time. */
async function bundleCommandLine() {
  const { build } = await import('esbuild');
  rmSync('dist/cli', { recursive: true });
  // What is imported only when it is needed, such as a queue's optional packages, stays in files of its own.
  const layout = { bundle: true, splitting: true, packages: 'external', outdir: 'dist/cli' };
  await build({ entryPoints: ['src/cli/main.ts'], ...layout, format: 'esm', platform: 'node', target: 'node20' });
}

if (!existsSync('dist/demo') || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== stamp) {
  rmSync('dist', { recursive: true, force: true });
  await import('./generate.js');
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
  await bundleCommandLine();
  chmodSync('dist/cli/main.js', 0o755);
  pruneTypes();

  // Relative addresses let the page work under any path.
  const { build } = await import('vite');
  await build({
    root: 'demo',
    base: './',
    configFile: false,
    logLevel: 'warn',
    worker: { format: 'es' },
    build: { outDir: '../dist/demo', emptyOutDir: true },
  });
  writeFileSync(STAMP, stamp);
}
