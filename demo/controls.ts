// The settings form.
import { PAPER_FIGURES } from '../src/paper/figures.js';
import { codeList } from './code-list.js';
import { byId, field, make } from './dom.js';
import { presetSettings, type Settings } from './settings.js';

const PLAIN = ['method', 'trials', 'seed', 'floor', 'profile', 'backend'] as const;
const RANGE = ['from', 'step', 'to'];

/** Returns the function that shows settings. `onChange` gets each new set that the visitor makes. */
export function controls(initial: Settings, onChange: (settings: Settings) => void): (settings: Settings) => void {
  let shown = initial;
  const change = (part: Partial<Settings>) => onChange({ ...shown, ...part });
  const showCodes = codeList((codes) => change({ codes }));

  byId('controls').onsubmit = (event) => event.preventDefault();
  const presets = PAPER_FIGURES.map(({ caption }, i) =>
    make(
      'button',
      {
        type: 'button',
        title: caption,
        ariaLabel: `Fig. ${i + 1}: ${caption}`,
        onclick: () => onChange(presetSettings(i, shown)),
      },
      `Fig. ${i + 1}`,
    ),
  );
  byId('presets').append(...presets);
  for (const key of PLAIN) field(key).onchange = () => change({ [key]: field(key).value });
  for (const id of RANGE)
    field(id).onchange = () => change({ eps: RANGE.map((part) => field(part).value.replace(',', '.')).join(':') });
  for (const id of ['map', 'sc', 'scl', 'lists']) {
    field(id).onchange = () => {
      const sizes =
        field('scl').checked || id === 'lists'
          ? field('lists')
              .value.split(/[\s,]+/)
              .filter(Boolean)
          : [];
      const decoder = [
        ...['map', 'sc'].filter((name) => field(name).checked),
        ...sizes.map((size) => `scl:${size}`),
      ].join();
      change({ decoder });
    };
  }

  return (settings) => {
    shown = settings;
    showCodes(settings.codes);
    for (const key of PLAIN) field(key).value = settings[key];
    RANGE.forEach((id, i) => (field(id).value = settings.eps.split(':')[i] ?? ''));
    const decoders = settings.decoder.toLowerCase().split(',');
    const sizes = decoders.filter((name) => name.startsWith('scl:')).map((name) => name.slice(4));
    for (const name of ['map', 'sc']) field(name).checked = decoders.includes(name);
    field('scl').checked = sizes.length > 0;
    if (sizes.length > 0) field('lists').value = sizes.join();
  };
}
