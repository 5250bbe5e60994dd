import './no-eval.ts';
import '@fontsource/inter/400.css';
import '@fontsource/inter/600.css';
import 'uplot/dist/uPlot.min.css';
import './theme.css';
import './controls.css';
import { mount } from 'svelte';
import App from './shell/App.svelte';
import { bench } from './state/bench.svelte.ts';

// Canvas text does not wait for fonts as the page's own does.
const fonts = ['11px Inter', '600 11px Inter'].map((font) => document.fonts.load(font, 'aγ'));
void Promise.all([bench.connect(), ...fonts]).then(() => mount(App, { target: document.body }));
