/** The machine seems to have a GPU, and it cannot be used. The message is a whole note: why, and what to do. */
export class GpuUnusable extends Error {}
