import type { Code } from './code.js';

/** Remembers what `make` gives for each code and variant, for as long as the code itself is held. */
export function byCode<T, Variant = void>(
  make: (code: Code, variant: Variant) => T,
): (code: Code, variant: Variant) => T {
  const made = new WeakMap<Code, Map<Variant, T>>();
  return (code, variant) => {
    const variants = made.get(code) ?? new Map<Variant, T>();
    const value = variants.get(variant) ?? make(code, variant);
    variants.set(variant, value);
    made.set(code, variants);
    return value;
  };
}
