// The command loads this first, so that the drivers start while it loads the rest.

import { startDriversEarly } from '../node/devices/drivers.js';
import { routes } from '../node/devices/routes.js';

// A guess that costs only a little time if it is wrong.
const [command = '', ...args] = process.argv.slice(2);
const choosesAnother = args.some((arg) => /^(--adapter|(--backend=)?(cpu|simd)$|--help$|-h$)/.test(arg));
const runsOrbits = ['map', 'propagate', 'run', 'lifetime', 'evolve'].includes(command);

// On Linux the first route often has no adapter, so the second starts too.
if (runsOrbits && !choosesAnother && !process.env.PENUMBRA_ADAPTER)
  startDriversEarly(routes().slice(0, process.platform === 'linux' ? 2 : 1));
