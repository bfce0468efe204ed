// SVG as text, so that figures need no browser. All text and attributes pass through here and are escaped.
import { printable } from '../../errors.js';

/** Markup that is safe to insert. Plain strings are not. */
export interface Markup {
  readonly markup: string;
}

type Attributes = Record<string, string | number | undefined>;
export type Child = Markup | string | false | undefined | Child[];

const escaped = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function written(child: Child): string {
  if (Array.isArray(child)) return child.map(written).join('');
  if (!child) return '';
  return typeof child === 'string' ? escaped(child) : child.markup;
}

export const rounded = (value: number): number => Math.round(value * 100) / 100;

export function element(tag: string, attributes: Attributes, ...children: Child[]): Markup {
  const list = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [` ${name}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`],
  );
  const content = written(children);
  const rest = content ? `>${content}</${tag}>` : '/>';
  // A line break after a tspan would show as a space.
  const lineEnd = tag === 'tspan' ? '' : '\n';
  return { markup: `<${tag}${list.join('')}${rest}${lineEnd}` };
}
