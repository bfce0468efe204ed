// Keeps the two views and the URL in step. The state is in the fragment, so it never reaches a server.
import { messageOf } from '../src/errors.js';
import { defaultSettings, fromParams, toParams } from './compare/settings.js';
import { compareView } from './compare/view.js';
import { byId, showMessage } from './dom.js';
import { sceneFrom, sceneText } from './watch/scene.js';
import { watchView } from './watch/view.js';

let state = { settings: defaultSettings(), scene: sceneFrom(''), isWatching: false };

function remember(part: Partial<typeof state>): void {
  state = { ...state, ...part };
  const params = toParams(state.settings);
  if (state.isWatching) params.set('watch', sceneText(state.scene));
  // Colons, commas and slashes are safe in a fragment, and a link reads better with them.
  const fragment = params.toString().replace(/%(3A|2C|2F)/g, decodeURIComponent);
  history.replaceState(null, '', `#${fragment}`);
}

const views = {
  compare: compareView((settings) => remember({ settings })),
  watch: watchView((scene) => remember({ scene })),
};

function showView(): void {
  for (const [name, view] of Object.entries(views)) {
    const isShown = state.isWatching === (name === 'watch');
    byId(name).hidden = !isShown;
    byId(`show-${name}`).ariaPressed = String(isShown);
    view.setVisible(isShown);
  }
}

function followUrl(): void {
  const params = new URLSearchParams(location.hash.slice(1));
  const watch = params.get('watch');
  params.delete('watch');
  let fault: string | undefined;
  try {
    state = { settings: fromParams(params), scene: sceneFrom(watch ?? ''), isWatching: watch !== null };
  } catch (error) {
    fault = `This link cannot be followed: ${messageOf(error)}.`;
    // Messages belong to the Compare view.
    state.isWatching = false;
  }
  views.watch.show(state.scene);
  views.compare.show(state.settings);
  showView();
  if (fault) showMessage(fault);
}

for (const name of Object.keys(views)) {
  byId(`show-${name}`).onclick = () => {
    remember({ isWatching: name === 'watch' });
    showView();
  };
}
addEventListener('hashchange', followUrl);
followUrl();
