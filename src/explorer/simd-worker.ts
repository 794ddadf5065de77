import { serveSimd } from '../browser.js';
import { SHADERS } from './packaged.js';

serveSimd(SHADERS);
