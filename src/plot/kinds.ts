// Apart from the figures, so that the command line can name them without loading d3.
export const PLOT_KINDS = ['bler', 'lists', 'inactivations', 'profile'] as const;
export type PlotKind = (typeof PLOT_KINDS)[number];
