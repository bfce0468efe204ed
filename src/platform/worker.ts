// What runs on each thread. The build bundles this file into a string, so that no bundler has to find it.
import { answering, type Question } from '../analysis/questions.js';
import { kernelsOf } from '../backends/cpu/kernels.js';
import type { Program } from '../backends/cpu/program.js';
import { type Port, serveWith } from '../backends/cpu/serve.js';
import { performDesign } from '../design/jobs.js';
import { performSearch } from '../spectrum/search/jobs.js';

function servicesOf(module: WebAssembly.Module) {
  const kernels = kernelsOf(module);
  const ask = (program: Program, question: Question) =>
    kernels.sc.decode(program, answering(program.outline, question), question.limit);
  return { ...kernels, lists: { ask }, search: { perform: performSearch }, design: { perform: performDesign } };
}

export type Services = ReturnType<typeof servicesOf>;

export const serve = (port: Port): void => serveWith(port, servicesOf);
