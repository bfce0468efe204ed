// Dawn warns of limits that becsim does not use whenever it opens an adapter. It has no switch for that, and writes
// straight to the process's standard error. Node cannot redirect that by itself, so the C library does.
import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';

const STANDARD_ERROR = 2;

/** On Windows each library may have a C library of its own, so redirecting ours would not reach Dawn's. */
const C_LIBRARIES: Partial<Record<NodeJS.Platform, string>> = { linux: 'libc.so.6', darwin: 'libSystem.dylib' };

type Silently = <T>(work: () => T) => T;

/** Gives a function that does some work with standard error shut. Where it cannot be shut, the work is just done. */
export async function silencer(): Promise<Silently> {
  const name = C_LIBRARIES[process.platform];
  // The package is optional.
  const library = name && (await import('koffi').then(({ default: koffi }) => koffi.load(name)).catch(() => undefined));
  if (!library) return (work) => work();
  const copy = library.func('int dup(int)');
  const replace = library.func('int dup2(int, int)');
  const close = library.func('int close(int)');

  return (work) => {
    const nowhere = openSync(devNull, 'w');
    const saved = copy(STANDARD_ERROR);
    if (saved >= 0) replace(nowhere, STANDARD_ERROR);
    try {
      return work();
    } finally {
      replace(saved, STANDARD_ERROR);
      close(saved);
      closeSync(nowhere);
    }
  };
}
