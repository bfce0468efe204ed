import type { Command } from 'commander';
import { encode } from '../../decoder/words.js';
import { codeCalled } from '../../node/files.js';
import * as flags from '../flags.js';
import { answerEach } from '../lines.js';
import { note, printObject } from '../terminal.js';

export function addEncode(program: Command): void {
  program
    .command('encode')
    .description('the codeword of a message')
    .argument('<code>', flags.CODE_HELP)
    .option('--message <bits>', 'the k information bits (default: one message on each line of standard input)')
    .addOption(flags.objectFormat())
    .addHelpText(
      'after',
      flags.examples('encode rm:8,4 --message 1011', 'encode pac:16,8 --message 10110010 --format json'),
    )
    .action((name: string, given: { message?: string; format: string }) => {
      const code = codeCalled(name, note);
      return answerEach('--message', given.message, (message) => {
        const codeword = encode(code, message);
        printObject(given.format, { codeword }, `${codeword}\n`);
      });
    });
}
