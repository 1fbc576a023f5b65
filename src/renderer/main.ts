import { mount } from 'svelte';
import App from './shell/App.svelte';
import { app } from './state/app.svelte';
import { toasts } from './state/toasts.svelte';
import { TypeAhead } from './type-ahead.svelte';
import './styles/tokens.css';
import './styles/base.css';
import './styles/parts.css';
import './styles/source.css';

// A refused request rejects with a sentence for the user, so no caller can lose a failure.
window.addEventListener('unhandledrejection', (event) => {
  const reason: unknown = event.reason;
  event.preventDefault();
  toasts.show('error', reason instanceof Error ? reason.message : String(reason));
});

const typeAhead = new TypeAhead();
await app.start();
mount(App, { target: document.body });
typeAhead.start();
