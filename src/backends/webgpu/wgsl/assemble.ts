// Assembles a shader from the files in shaders/. Only numbers from a Code ever reach its text.
import { SHADERS } from '../../../generated/shaders.js';
import { BINDINGS, type Constants, DEFAULT_PARAMS, MASKS, SHARED_CONSTANTS } from '../layout.js';
import { expandLoops } from './expand-loops.js';

export type ShaderName = keyof typeof SHADERS;

const ADDRESS_SPACES = { uniform: 'uniform', 'read-only-storage': 'storage, read', storage: 'storage, read_write' };

/** The named file after those that it imports, and then the `generated` text, with all that they need declared. */
export function shaderSource(name: ShaderName, own: Constants = {}, generated = ''): string {
  const constants = { ...SHARED_CONSTANTS, ...own };
  const files = new Set<ShaderName>(['bindings', ...withImports(name)]);
  const body = [...[...files].map((file) => SHADERS[file]), generated].join('\n');
  return [...constantDeclarations(constants), ...bufferDeclarations(), expandLoops(body, constants)].join('\n');
}

/** A file that is a template, with a number in the place of each `$NAME`. */
export function fromTemplate(name: ShaderName, values: Record<string, number>): string {
  return SHADERS[name].replace(/\$([A-Z_]+)/g, (_, key: string) => String(values[key]));
}

/** A file names its imports on a line such as `// imports flags record`. */
function withImports(name: ShaderName): ShaderName[] {
  const imports = /^\/\/ imports (.*)$/m.exec(SHADERS[name])?.[1].trim().split(' ') ?? [];
  return [...(imports as ShaderName[]).flatMap(withImports), name];
}

function constantDeclarations(constants: Constants): string[] {
  return Object.entries(constants).map(([key, value]) => `const ${key} = ${literal(value)};`);
}

function literal(value: Constants[string]): string {
  if (typeof value === 'object') return `array(${value.map(literal).join(', ')})`;
  return typeof value === 'number' ? `${value}u` : String(value);
}

function bufferDeclarations(): string[] {
  const params = Object.keys(DEFAULT_PARAMS).map((field) => `${field}: u32`);
  const masks = MASKS.map((mask) => `${mask}: array<vec4u, MOST_BLOCKS>`);
  const variables = BINDINGS.flatMap(({ type, names }, binding) =>
    Object.entries(names).map(
      ([name, contents]) => `@group(0) @binding(${binding}) var<${ADDRESS_SPACES[type]}> ${name}: ${contents};`,
    ),
  );
  return [`struct Params { ${params.join(', ')} }`, `struct Masks { ${masks.join(', ')} }`, ...variables];
}
