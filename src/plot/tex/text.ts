// Any text as LaTeX that prints it, and does nothing else. It needs no package, and suits every engine and font encoding.

const SPECIAL: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '{': '\\{',
  '}': '\\}',
  $: '\\$',
  '&': '\\&',
  '#': '\\#',
  '%': '\\%',
  _: '\\_',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '$<$',
  '>': '$>$',
  '|': '$|$',
  '"': "''",
  '`': '{`}',
  // Braces keep these from joining into a dash, and from ending an optional argument.
  '-': '{-}',
  '[': '{[}',
  ']': '{]}',
  '–': '--',
  '—': '---',
  '…': '\\ldots{}',
  '’': "'",
  '×': '$\\times$',
  '·': '$\\cdot$',
  '±': '$\\pm$',
  '−': '$-$',
  '≈': '$\\approx$',
  '≤': '$\\le$',
  '≥': '$\\ge$',
  ε: '$\\varepsilon$',
  ß: '\\ss{}',
  ø: '\\o{}',
  ł: '\\l{}',
  ı: '\\i{}',
};

const GREEK = new Map(
  'αalpha βbeta γgamma δdelta ηeta θtheta κkappa λlambda μmu νnu πpi ρrho σsigma τtau φphi ωomega ΔDelta ΣSigma ΩOmega'
    .split(' ')
    .map((entry) => [entry[0], `$\\${entry.slice(1)}$`]),
);

/** The command for each combining accent. */
const ACCENTS = new Map(
  Object.entries({
    '\u0300': '`',
    '\u0301': "'",
    '\u0302': '^',
    '\u0303': '~',
    '\u0306': 'u',
    '\u0308': '"',
    '\u030a': 'r',
    '\u030c': 'v',
    '\u0327': 'c',
  }),
);

function escapedCharacter(character: string): string {
  const known = Object.hasOwn(SPECIAL, character) ? SPECIAL[character] : GREEK.get(character);
  if (known) return known;
  if (/^[ -~]$/.test(character)) return character;
  if (/\s/.test(character)) return ' ';
  const [letter, accent, more] = character.normalize('NFD');
  if (/[a-z]/i.test(letter) && ACCENTS.has(accent) && !more) return `\\${ACCENTS.get(accent)}{${letter}}`;
  // pdfLaTeX stops at a character that it has no glyph for, so its number stands in.
  const number = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return `{[}U+${number}{]}`;
}

export const texText = (text: string): string => [...text.normalize('NFC')].map(escapedCharacter).join('');
