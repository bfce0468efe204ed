// The right answers by ranks alone. No SC schedule runs here, so this shares no mistake with one.
import { has, range } from '../../src/gf2/bits.js';
import { erasurePattern } from '../../src/random/stream.js';

/** Returns a function that adds a vector to a span, and says whether the rank rose. */
function span() {
  const basis = [];
  return (given) => {
    const rest = basis.reduce((vector, other) => ((vector ^ other) < vector ? vector ^ other : vector), given);
    if (rest !== 0n) basis.push(rest);
    return rest !== 0n;
  };
}

/**
 * With the zero word sent, u = c·K^⊗m for any c on the erased positions, so each u_i is a linear form in those.
 * G_i is the rank of u_0..u_i, less the rank of the constraints up to i.
 */
export function byRanks(code, isErased) {
  const erased = [...code.sent.filter((_, position) => isErased(position)), ...code.punctured];
  const forms = range(code.length).map((i) => BigInt(`0b0${erased.map((j) => Number((i & j) === i)).join('')}`));
  const [addBit, addConstraint] = [span(), span()];
  let [inactivations, open] = [0, 0];
  const unresolved = forms.map((form, i) => {
    const sources = code.frozen.get(i);
    const isNew = addBit(form);
    if (isNew && !sources) inactivations++;
    const isBinding =
      sources !== undefined && addConstraint(sources.reduce((sum, source) => sum ^ forms[source], form));
    return (open += Number(isNew) - Number(isBinding));
  });
  return { inactivations, unresolved };
}

/** The tally that a back end must give for this one trial. */
export function trialByRanks({ code, seed, eps, depth }, trial) {
  const pattern = erasurePattern(seed, trial, eps, code.n);
  const { inactivations, unresolved } = byRanks(code, (j) => has(pattern, j));
  const once = (value) => range(value + 1).map((i) => Number(i === value));
  const left = unresolved.at(-1);
  return {
    ...{ kind: 'direct', trials: 1, inactivations: once(inactivations) },
    ...(depth !== 'flags' && { ambiguity: once(left) }),
    ...(['decode', 'profile'].includes(depth) && { peak: left > 0 ? [] : once(Math.max(...unresolved)) }),
    ...(depth === 'profile' && { unresolved }),
  };
}

/** The exact error rate of a short code, as a function of ε, for MAP or for a list that holds `limit` variables. */
export function enumerated(code, limit = Infinity) {
  const failures = new Array(code.n + 1).fill(0);
  for (let pattern = 0; pattern < 2 ** code.n; pattern++) {
    const weight = range(code.n).filter((j) => (pattern >> j) & 1).length;
    const { unresolved } = byRanks(code, (j) => (pattern >> j) & 1);
    failures[weight] += Number(unresolved.at(-1) > 0 || Math.max(...unresolved) > limit);
  }
  return (eps) => failures.reduce((sum, count, w) => sum + count * eps ** w * (1 - eps) ** (code.n - w), 0);
}
