// The settings form.
import { PAPER_FIGURES } from '../../src/paper/figures.js';
import { byId, field, make } from '../dom.js';
import { codeList, type ShowCodes } from './code-list.js';
import { presetSettings, type Settings } from './settings.js';

/** The settings that are each one field's text, and the three fields of the range of ε. */
const PLAIN = ['method', 'trials', 'seed', 'floor', 'profile', 'backend', 'chart'] as const;
const RANGE = ['from', 'step', 'to'];

function typedRange(): string {
  return RANGE.map((part) => field(part).value.replace(',', '.')).join(':');
}

function tickedDecoders(): string {
  const sizes = field('scl').checked ? field('lists').value.split(/[\s,]+/) : [];
  const lists = sizes.filter(Boolean).map((size) => `scl:${size}`);
  return [...['map', 'sc'].filter((name) => field(name).checked), ...lists].join();
}

function showDecoders(decoder: string): void {
  const decoders = decoder.toLowerCase().split(',');
  const sizes = decoders.filter((name) => /^(scl:|\d)/.test(name)).map((name) => name.replace('scl:', ''));
  for (const name of ['map', 'sc']) field(name).checked = decoders.includes(name);
  field('scl').checked = sizes.length > 0;
  if (sizes.length > 0) field('lists').value = sizes.join();
}

interface Controls {
  showSettings(settings: Settings): void;
  showCodes: ShowCodes;
}

/** `onChange` gets each new set of settings that the visitor makes. */
export function controls(initial: Settings, onChange: (settings: Settings) => void): Controls {
  let shown = initial;
  const change = (part: Partial<Settings>) => onChange({ ...shown, ...part });
  const showCodes = codeList((codes) => change({ codes }));

  byId('controls').onsubmit = (event) => event.preventDefault();
  PAPER_FIGURES.forEach(({ caption }, i) => {
    const name = `Fig. ${i + 1}`;
    const button = make('button', { type: 'button', title: caption, ariaLabel: `${name}: ${caption}` }, name);
    button.onclick = () => onChange(presetSettings(i, shown));
    byId('presets').append(button);
  });
  for (const key of PLAIN) field(key).onchange = () => change({ [key]: field(key).value });
  for (const id of RANGE) field(id).onchange = () => change({ eps: typedRange() });
  for (const id of ['map', 'sc', 'scl']) field(id).onchange = () => change({ decoder: tickedDecoders() });
  field('lists').onchange = () => {
    field('scl').checked = true;
    change({ decoder: tickedDecoders() });
  };
  field('bounds').onchange = () => change({ bounds: field('bounds').checked ? 'yes' : 'no' });

  function showSettings(settings: Settings): void {
    shown = settings;
    showCodes(settings.codes);
    for (const key of PLAIN) field(key).value = settings[key];
    RANGE.forEach((id, i) => {
      field(id).value = settings.eps.split(':')[i] ?? '';
    });
    field('bounds').checked = settings.bounds === 'yes';
    showDecoders(settings.decoder);
  }
  return { showSettings, showCodes };
}
