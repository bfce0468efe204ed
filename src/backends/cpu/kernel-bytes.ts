import { KERNEL_BASE64 } from '../../generated/kernel.js';

export const kernelBytes = () => Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
