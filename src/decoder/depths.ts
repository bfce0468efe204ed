/**
 * How much a trial works out of what depends on the code alone. `flags` gives G, which is all that SC needs. `map` adds the
 * ambiguity. `decode` adds the peak, for every list size. `profile` adds each G_i. Each depth holds those before it.
 * A code without a polar form has only `none`, and `map` without G. One with targets goes no deeper than `map`.
 */
export const DEPTHS = ['none', 'flags', 'map', 'decode', 'profile'] as const;
export type Depth = (typeof DEPTHS)[number];

export const reaches = (depth: Depth, least: Depth): boolean => DEPTHS.indexOf(depth) >= DEPTHS.indexOf(least);

/** How much it works out of peeling on the code's own checks: whether that gets stuck, or also how long it takes. */
export const PEELINGS = ['outcome', 'iterations'] as const;
export type PeelingDepth = (typeof PEELINGS)[number];

/** Like a depth, each holds those before it. */
export const peelingRank = (peeling?: PeelingDepth): number => (peeling ? 1 + PEELINGS.indexOf(peeling) : 0);
