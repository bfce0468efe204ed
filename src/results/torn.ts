// A process that is killed as it writes leaves the start of a line. Nothing else may ever be cut from a file.
import { headerOf, VERSIONS } from './write.js';

/** How our lines begin. Each x stands for a digit of a hash. */
const HASH = 'x'.repeat(32);
const OPENINGS = [
  ...VERSIONS.map((version) => headerOf(version).trimEnd()),
  `{"type":"code","hash":"${HASH}","code":{`,
  `{"type":"task","hash":"${HASH}","name":"`,
  `{"type":"range","task":"${HASH}","start":`,
];

function agreesWith(opening: string, text: string): boolean {
  const start = [...text.slice(0, opening.length)];
  return start.every((character, i) => (opening[i] === 'x' ? /[0-9a-f]/.test(character) : character === opening[i]));
}

/** Whether the parser finds no fault in the text but that it ends too soon. */
function isUnfinishedJson(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    const position = / at position (\d+)( \(line \d+ column \d+\))?$/.exec(String(error))?.[1];
    return position ? Number(position) >= text.length : String(error).endsWith('Unexpected end of JSON input');
  }
}

/** Whether a file's last line, which is not valid JSON, can be the start of one line of ours. */
export function isTorn(line: string): boolean {
  // After a power cut, a file system may fill the rest with zeros. An editor may have ended the line.
  let end = line.length;
  while (end > 0 && '\0\r\n'.includes(line[end - 1])) end--;
  const text = line.slice(0, end);
  return OPENINGS.some((opening) => agreesWith(opening, text)) && isUnfinishedJson(text);
}
