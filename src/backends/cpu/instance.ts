// One instance of the WebAssembly in assembly/, as its host sees it. The SC kernel and the graph kernel share its memory.
import { SOURCE_STREAM } from '../source-format.js';
import type { Source } from '../source.js';
import type { GraphProgram, Program } from './program.js';

type Address =
  | keyof Program['tables']
  | keyof GraphProgram['tables']
  | 'sourceWords'
  | 'listedTrials'
  | 'marks'
  | 'sizes'
  | 'inactivations'
  | 'outcomes'
  | 'patterns'
  | 'failures'
  | 'iterationCounts'
  | 'ambiguityCounts'
  | 'unknownCounts'
  | 'iterationLimits'
  | 'pivotalRanks'
  | 'pivotalSince'
  | 'revealed';

interface Exports extends Record<Address | 'batch' | 'revealBatch', WebAssembly.Global<'i32'>> {
  memory: WebAssembly.Memory;
  configure(): void;
  finishLoading(sumCount: number): void;
  setStream(seed: number, start: number, head: number, tail: number): void;
  setRows(kind: number, symbols: number, width: number, chances: number, hasList: boolean): void;
  forgetCuts(): void;
  runDirect(count: number, depth: number, countsBits: boolean, marksFailures: boolean): void;
  runSurvivors(seed: number, start: number, count: number): void;
  runFailures(count: number, limit: number): void;
  runPatterns(count: number, limit: number): void;
  configureGraph(columns: number, sent: number, checks: number, ones: number): void;
  configureTargets(targets: number, ones: number, columns: number): void;
  finishGraph(): void;
  runReveals(seed: number, start: number, count: number, erasures: number, small: number, areSurvivors: boolean): void;
  startPivotal(symbols: number, width: number, guess: number): void;
  findPivotal(seed: number, trial: number): number;
  countBitsOnGraph(limits: number, ofBp: boolean, ofMap: boolean): void;
  runOnGraph(count: number, countsIterations: boolean, findsAmbiguity: boolean): number;
}

export class Instance {
  readonly wasm: Exports;
  /** The memory holds one program at a time. */
  loaded?: Program | GraphProgram;
  /** The digits of the ε that the cuts were learnt at. */
  private digits = '';

  constructor(module: WebAssembly.Module) {
    this.wasm = new WebAssembly.Instance(module).exports as unknown as Exports;
  }

  view(name: Address, words: number): Uint32Array {
    return new Uint32Array(this.wasm.memory.buffer, this.wasm[name].value, words);
  }

  write(tables: Partial<Record<Address, Uint32Array>>): void {
    for (const [name, table] of Object.entries(tables)) this.view(name as Address, table.length).set(table);
  }

  setStream({ seed, start, head, tail }: Pick<Source, 'seed' | 'start' | 'head' | 'tail'>): void {
    if (this.digits !== `${head} ${tail}`) this.wasm.forgetCuts();
    this.digits = `${head} ${tail}`;
    this.wasm.setStream(seed, start, head, tail);
  }

  setSource(source: Source): void {
    const { kind, symbols, width, chances, words, listed } = source;
    this.setStream(source);
    if (kind === SOURCE_STREAM) return;
    this.wasm.setRows(kind, symbols, width, chances, listed !== undefined);
    this.write({ sourceWords: words, ...(listed && { listedTrials: listed }) });
  }
}
