import { backendSuite } from '../support/backend-suite.js';
import { sourceNamed, withVariants } from '../support/devices.js';

const isWanted = ({ kind, width }, { length, k }) =>
  kind === 'unrolled' && length === 32 && k === 16 && (width === 4 || width === 32);

backendSuite(() => withVariants(sourceNamed('swiftshader'), isWanted), [2, 32, 128]);
