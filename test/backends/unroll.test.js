import { expect, test } from 'vitest';
import { scheduleOf } from '../../src/backends/schedule.js';
import { passIntoColumns } from '../../src/backends/webgpu/unrolled/direct.js';
import { namedCode } from '../../src/index.js';

test('the unrolled pass of rm:8,4', async () => {
  const { source } = passIntoColumns(scheduleOf(namedCode('rm:8,4')), 32);
  await expect(`${source}\n`).toMatchFileSnapshot('../fixtures/rm-8-4.wgsl');
});
